//! `semigroup info` on what people paste, save and pipe: other notations, and many semigroups.

use gapcount::numerical::NumericalSemigroup;
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

fn start(options: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_semigroup"));
    command.args(options.split(' '));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// What is printed, or the message of a refusal.
fn piped(options: &str, input: impl AsRef<[u8]>) -> Result<String, String> {
    let mut child = start(options);
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    let output = child.wait_with_output().unwrap();
    match output.status.code() {
        Some(0) => Ok(String::from_utf8(output.stdout).unwrap()),
        Some(2) => Err(String::from_utf8(output.stderr).unwrap()),
        _ => panic!("{options}: {output:?}"),
    }
}

const ONE: &str = "info --file - --only frobenius --format csv";
const EACH: &str = "info --file - --each --only frobenius";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn several_semigroups_need_each_however_they_are_saved() {
    let texts = [
        "6,9,20\n7,11,13\n5,8,14\n",
        "\u{FEFF}6;9;20\r\n7;11;13\r\n;;\r\n5;8;14",
        "6\t9\t20\r7\t11\t13\r5\t8\t14\r",
        "6,9,20,\n7,11,13,\n5,8,14,\n",
        "6,9,20,26\n7,11,13,\n5,8,14,\n",
        "\"6,9,20\"\n\"7,11,13\"\n\"5,8,14\"\n",
        "sep=;\nMy examples;;\n\n6.0;9.0;20.0 # nuggets\n7;11;13\n5;8;14\n",
        "g1,g2,g3\n6,9,20\n7,11,13\n5,8,14\n",
        "name,a,b,c\nA,6,9,20\nB,7,11,13\nC,5,8,14\n",
        "name,g1,g2,g3,Remarks\nA,6.0,9.0,20.0,x\nB,7,11,13,\nC,5,8,14,y\n",
        "name,semigroup\nA,<6,9,20>\nB,<7,11,13>\nC,<5,8,14>\n",
        ",0,1,2\n0,6,9,20\n1,7,11,13\n2,5,8,14\n",
        "genus;generators;gaps\n22;6 9 20;1\n16;7 11 13;1\n10;5 8 14;1\n",
        "id,generators,,\n1,6,9,20\n2,7,11,13\n3,5,8,14\n",
        "S = <6,9,20>\nT = <7,11,13>\nU = <5,8,14>\n",
        "[\n[6, 9, 20],\n[ 7, 11,\n  13 ],\n[5, 8, 1\\\n4]\n]\n",
        "{\"generators\":[6,9,20]}\n{\"generators\":[7,11,13]}\n{\"generators\":[5,8,14]}\n",
    ];
    let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(texts[1], unit));
    let latin = b"G\xE9n\xE9rateurs\r\n6 9 20\r\n7 11 13\r\n5 8 14\r\n".to_vec();
    for bytes in texts.map(Vec::from).into_iter().chain(wide).chain([latin]) {
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(piped(EACH, &bytes).as_deref(), Ok("43\n30\n17\n"), "{text}");
        assert!(piped(ONE, &bytes).expect_err(&text).contains("--each"), "{text}");
    }
    for text in ["3,5\n7,11", "3,4,\n3,5,7", "6,9,20; 7,11,13", "gaps\n1 2\n1 3", "1\n2 3"] {
        assert!(piped(ONE, text).expect_err(text).contains("--each"), "{text}");
    }
}

#[test]
fn one_list_may_still_take_several_lines() {
    for (text, frobenius) in [
        ("6\n9\n20\n", 43),
        ("20\n6\n9\n", 43),
        ("6 9\n20", 43),
        ("20, 9, 29,\n6, 35", 43),
        ("[20 9\n6 35]", 43),
        ("20 6\n9 15", 43),
        ("5 6 7\n8 9", 4),
        ("11 13 17\n19 23 29", 31),
        ("gaps\n4 7\n1 2", 7),
    ] {
        assert_eq!(piped(ONE, text), Ok(format!("frobenius\n{frobenius}\n")), "{text}");
    }
}

#[test]
fn each_reads_whatever_list_and_itself_print() {
    let list = |format: &str| piped(&format!("list --genus 6 --format {format}"), "").unwrap();
    let expected = list("generators");
    let read = "info --file - --each --only generators --format csv";
    let own = |format: &str| piped(&format!("info --file - --each --format {format}"), &expected);
    let gaps = format!("gaps\n{}", list("gaps"));
    for text in [list("jsonl"), list("gap"), gaps, own("csv").unwrap(), own("json").unwrap()] {
        assert_eq!(piped(read, &text), Ok(format!("generators\n{expected}")), "{text}");
        assert!(piped(ONE, &text).unwrap_err().contains("--each"));
    }
    assert!(piped(ONE, &expected).unwrap_err().contains("--each"));
    let plane = piped("gns list --dimension 2 --genus 2", "").unwrap();
    assert!(piped("gns info --file -", plane).unwrap_err().contains("several semigroups"));
}

#[test]
fn each_answers_a_line_before_the_next_is_written() {
    let mut child = start("info --file - --each --contains 7,8");
    let mut input = child.stdin.take().unwrap();
    let mut records = BufReader::new(child.stdout.take().unwrap()).lines();
    input.write_all(b"3 5\r\n").unwrap();
    assert_eq!(
        records.next().unwrap().unwrap(),
        "minimal_generators=3,5 multiplicity=3 frobenius=7 genus=4 embedding_dimension=2 type=1 \
         members=8 non_members=7"
    );
    input.write_all(b"\r\n4 6\r\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("line 3: the gcd"));
}

#[test]
fn each_refuses_what_it_would_have_to_guess() {
    for (text, cause) in [
        ("3 5\nand so on\n2 7", "line 2"),
        ("g1,g2,genus\n3,5,4", "which of the columns"),
        ("3 5\n[2, 7,", "breaks off"),
        ("name,a,b\nA,3,5\nB,2,7\nTotal,5,12", "sums up"),
        ("name,a,b,c\nA,3,5,#N/A\nB,2,7,9", "#N/A"),
        ("3,5; 2,7", "several"),
        ("only words", "no numbers"),
        ("RandomNumericalSemigroup(3,5)\n3 5", "`RandomNumericalSemigroup`"),
    ] {
        assert!(piped(EACH, text).expect_err(text).contains(cause), "{text}");
    }
}

#[test]
fn the_notations_of_papers_and_other_programs() {
    for (text, frobenius) in [
        ("{0,4,6,8,->}", 7),
        ("S = {0, 4, 6, 8, →}", 7),
        (r"$\{0,4,6,8,\rightarrow\}$", 7),
        (r"\{0,4,6,8\to\}.", 7),
        ("0;4;6;8;-->", 7),
        ("[ 0, 4, 6, 8, \"->\" ]", 7),
        ("{0,3,5→}", 4),
        ("{0,->}", -1),
        ("<4,6,13,->>", 11),
        ("FrobeniusNumber[{6,9,20}]", 43),
        ("In[1]:= FrobeniusNumber[{6, 9, 20}]", 43),
        ("FrobeniusNumber(NumericalSemigroupByGaps([1,2,4]));", 4),
        ("NumericalSemigroupBySmallElements([0,4,6,8])", 7),
        ("gap> SmallElements(s);\n[ 0, 3, 5 ]", 4),
        ("NumericalSemigroupByAperyList([0,7,11])", 8),
        ("NumericalSemigroup(\"apery\",[0,6,7,3,9])", 4),
        ("NumericalSemigroupByFundamentalGaps([4,7])", 7),
        ("s := NumericalSemigroupByInterval(7/5,5/3);", 4),
        ("NumericalSemigroup(\"interval\", 2, 5 / 2)", 3),
    ] {
        let read = text.parse::<NumericalSemigroup>().map(|semigroup| semigroup.frobenius());
        assert_eq!(read, Ok(frobenius), "{text}");
    }
    for (text, cause) in [
        ("{0,4,6,9,->}", "8 = 4 + 4 is missing"),
        ("{0,4,->,8}", "an arrow"),
        ("{0,8,4,->}", "an arrow"),
        ("{0,99999999999,->}", "10^7"),
        ("NumericalSemigroupByAperyList([0,7,10])", "each other class"),
        ("NumericalSemigroupByAperyList([0,4,11])", "reach 8"),
        ("NumericalSemigroupByAperyList([])", "holds 0"),
        ("NumericalSemigroupByFundamentalGaps([5])", "5 = 2 + 3"),
        ("NumericalSemigroupByInterval(7/5,14/10)", "different"),
        ("NumericalSemigroupByInterval(7/0,2)", "positive"),
        ("NumericalSemigroupByOpenInterval(7/5,5/3)", "`NumericalSemigroupByOpenInterval`"),
        ("s := ProportionallyModularNumericalSemigroup(3,7);", "a, b and c"),
        ("ModularNumericalSemigroup(3,0)", "positive"),
        ("NumericalSemigroupBySubAdditiveFunction([5,4,2,0])", "BySubAdditiveFunction`"),
    ] {
        let refusal = text.parse::<NumericalSemigroup>().expect_err(text).to_string();
        assert!(refusal.contains(cause), "{text}: {refusal}");
    }
}

#[test]
fn a_modular_inequality_gives_its_solutions() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..500 {
        let (a, b, c) = (random.u64(1..90), random.u64(1..60), random.u64(1..9));
        for (text, c) in [
            (format!("ModularNumericalSemigroup( [ {a}, {b} ] )"), 1),
            (format!("NumericalSemigroup(\"modular\",{a},{b})"), 1),
            (format!("ProportionallyModularNumericalSemigroup( [ {a}, {b}, {c} ] )"), c),
        ] {
            let semigroup: NumericalSemigroup = text.parse().unwrap();
            assert!(semigroup.gaps().eq((1..b).filter(|x| a * x % b > c * x)), "{text}");
        }
    }
}

#[test]
fn an_interval_gives_the_integers_in_its_multiples() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let [a, b, c, d] = [40, 12, 40, 12].map(|most| random.u64(1..most));
        if a * d < c * b {
            let text = format!("NumericalSemigroupByInterval({a}/{b},{c}/{d})");
            let semigroup: NumericalSemigroup = text.parse().unwrap();
            for x in 1..semigroup.conductor() + semigroup.multiplicity() + 1 {
                assert_eq!(
                    semigroup.contains(x),
                    (x * d).div_ceil(c) <= x * b / a,
                    "{x} in {text}"
                );
            }
        }
    }
}

#[test]
fn info_has_the_invariants_of_questions_and_tests_membership() {
    let printed = piped("info --generators 4,6,9,11 --contains 7,8,5 --json", "").unwrap();
    let info: Value = serde_json::from_str(&printed).unwrap();
    let expected = json!({
        "weight": 3, "even_gaps": 1, "ordinarization_number": 1, "largest_generator": 11,
        "irreducible": false, "almost_symmetric": true, "max_embedding_dimension": true, "arf": true,
        "buchweitz": false, "free": false, "small_elements": [0, 4, 6, 8], "apery": [0, 9, 6, 11],
        "apery_set": [0, 6, 9, 11], "kunz": [2, 1, 2], "members": [8], "non_members": [7, 5],
    });
    for (name, value) in expected.as_object().unwrap() {
        assert_eq!(&info[name], value, "{name}");
    }
}
