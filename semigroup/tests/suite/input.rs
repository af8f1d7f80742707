//! `semigroup info` on what people save and pipe: files, tables, and many semigroups.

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
        "Unnamed: 0,generators\n0,6 9 20\n1,7 11 13\n2,5 8 14\n",
        "id generators\n1 [6, 9, 20]\n2 [7, 11, 13]\n3 [5, 8, 14]\n",
        "$n_{1}$ & $n_{2}$ & $n_{3}$ & $g(S)$\n6 & 9 & 20 & 22\n7&11&13&16\n5&8&14&10\n",
        "S = <6,9,20>\nT = <7,11,13>\nU = <5,8,14>\n",
        "[\n[6, 9, 20],\n[ 7, 11,\n  13 ],\n[5, 8, 1\\\n4]\n]\n",
        "{\"generators\":[6,9,20]}\n{\"generators\":[7,11,13]}\n{\"generators\":[5,8,14]}\n",
        "{{6, 9, 20}, {7, 11,\n ------\n 13}, {5, 8, 14}}\n\no2 : List",
        "gap> List(all, MinimalGenerators);\n[ [ 6, 9, 20 ], [ 7, 11, 13 ], \n  [ 5, 8, 14 ] ]\n",
        "array([[ 6,  9, 20],\n       [ 7, 11, 13],\n       [ 5,  8, 14]])",
        "0,1,2\n6,9,20\n7,11,13\n5,8,14\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",6,9,20\n\"2\",7,11,13\n\"3\",5,8,14\n",
        "G3,Genus,G1,G2\r\r\n20,22,6,9\r\r\n13,16,7,11\r\r\n14,10,5,8\r\r\n",
        "# id g1 g2 g3 F\n4 6 9 20 43\n5 7 11 13 30\n# checked\n6 5 8 14 17\n",
        "#,g1,g2,g3\n#1,6,9,20\n\"#b\",7,11,13\n3,5,8,14",
        ",gens,note\n0,\"[6, 9, 20]\",\"two\nlines\"\n1,\"[7, 11, 13]\",e < 4\n2,\"[5, 8, 14]\",\n",
        "| S | genus |\n|---|--:|\n| <6,9,20> | 22 |\n| <7,11,13> | 16 |\n| <5,8,14> | 10 |",
        "\\begin{tabular}{ccc}\n$a$ & $b$ & $c$ \\\\ \\hline\n6 & 9 & 20 \\\\\n7&11&13\\\\\n5&8&14\n\\end{tabular}",
    ];
    let wide = [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(texts[1], unit));
    let latin = b"G\xE9n\xE9rateurs\r\n6 9 20\r\n7 11 13\r\n5 8 14\r\n".to_vec();
    for bytes in texts.map(Vec::from).into_iter().chain(wide).chain([latin]) {
        let text = String::from_utf8_lossy(&bytes);
        assert_eq!(piped(EACH, &bytes).as_deref(), Ok("43\n30\n17\n"), "{text}");
        assert!(piped(ONE, &bytes).expect_err(&text).contains("--each"), "{text}");
    }
    for text in ["3,5\n7,11", "3,4,\n3,5,7", "5 6 7\n8 9", "gaps\n1 2\n1 3", "1\n2 3"] {
        assert!(piped(ONE, text).expect_err(text).contains("--each"), "{text}");
    }
}

#[test]
fn one_list_may_still_take_several_lines() {
    for (text, frobenius) in [
        ("6\n9\n20\n", 43),
        ("20\n6\n9\n", 43),
        ("20, 9, 29,\n6, 35", 43),
        ("[20 9\n6 35]", 43),
        ("gaps\n4\n7\n1\n2", 7),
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
    assert!(piped("gns info --file -", plane).unwrap_err().contains("one list or several"));
}

#[test]
fn what_info_and_eliahou_print_reads_back() {
    let read = "info --file - --only generators --format csv";
    let all = "1\n3 5\n14 22 23 57 61 62 63\n";
    for form in ["json", "csv --full", "csv --only kunz"] {
        let records = piped(&format!("info --file - --each --format {form}"), all).unwrap();
        assert_eq!(piped(&format!("{read} --each"), records), Ok(format!("generators\n{all}")));
        for generators in all.lines() {
            let one = piped(&format!("info --file - --format {form}"), generators).unwrap();
            assert_eq!(piped(read, one), Ok(format!("generators\n{generators}\n")), "{form}");
        }
    }
    for form in ["csv", "latex"] {
        let finds = piped(&format!("eliahou --genus 43 --format {form}"), "").unwrap();
        assert_eq!(piped(EACH, finds).as_deref(), Ok("55\n"));
    }
    let gaps = piped("list --genus 0..2 --format gaps", "").unwrap();
    assert_eq!(piped(&format!("{EACH} --holds gaps"), gaps).as_deref(), Ok("-1\n1\n3\n2\n"));
    let none = piped("list --genus 3 --where e==9 --format gap", "").unwrap();
    assert_eq!(piped(EACH, none).as_deref(), Ok(""));
}

#[test]
fn options_and_headings_say_what_the_lists_are() {
    for (options, text) in [
        ("", "# Kunz coordinates\n3 1\n2\n"),
        ("", "generators\n3 5\n# gaps\n1 3\n"),
        ("", "# Kunz coordinates, genus 4\n3,1\n# Générateurs\n2,5\n"),
        ("", "kunz 3 1\nAp(S,2) = {0,5}\n"),
        ("", "generators;from\n3 5;20\n2;4\n"),
        (" --holds gaps", "1 2 4 7\n1 3\n"),
        (" --holds gaps", "generators,gaps\n2,1 2 4 7\n2,1 3\n"),
        (" --holds kunz", "x2,x1\n1,3\n,2\n"),
        (" --holds apery", "# what I found, seeds aside\nW = 0 5 10\nW = 0 5\n"),
        (" --columns p,q", "p,q,r\n3,5,4\n2,5,2\n"),
        (" --columns 2,3", "7;3;5;4\n8;2;5;2\n"),
        (" --columns 2..", "   a  b\n0  3  5\n1  2  5  7\n"),
    ] {
        assert_eq!(piped(&format!("{EACH}{options}"), text).as_deref(), Ok("7\n3\n"), "{text}");
    }
    for (options, text, cause) in [
        ("--holds kunz", "gaps\n1 2\n", "the option says kunz"),
        ("--holds generators", "PF = 19, 29\n", "not understood"),
        ("--holds kunz", "NaN,2,1\n", "`NaN` is not an integer"),
        ("--holds gaps", "\n1 2\n", "line 1 is empty"),
        ("--columns p,z", "p,q\n3,5\n", "no header"),
        ("--columns 0", "3,5\n", "positions from 1"),
        ("--columns 3", "3,5\n", "one cell for each"),
    ] {
        assert!(
            piped(&format!("{EACH} {options}"), text).expect_err(text).contains(cause),
            "{text}"
        );
    }
}

#[test]
fn bytes_that_are_no_text_are_refused() {
    let unmarked = utf16("3 5\n", u16::to_le_bytes);
    for (bytes, cause) in [
        (&unmarked[..], "not a text file"),
        (b"PK\x03\x04\x14\x00\x00", "not a text file"),
        (b"6\xA09 20\n7 11\n", "not an integer"),
    ] {
        for options in [ONE, EACH] {
            assert!(piped(options, bytes).unwrap_err().contains(cause), "{bytes:?}");
        }
    }
}

#[test]
fn a_list_of_lists_is_answered_before_it_ends() {
    let mut child = start(EACH);
    let mut input = child.stdin.take().unwrap();
    let mut records = BufReader::new(child.stdout.take().unwrap()).lines();
    input.write_all(b"[ [ 3, 5 ], [ 2, 5 ], [ 2 ..\n").unwrap();
    assert_eq!(records.next().unwrap().unwrap(), "7");
    input.write_all(b"3 ] ]\n").unwrap();
    drop(input);
    assert_eq!(records.map(Result::unwrap).collect::<Vec<_>>(), ["3", "1"]);
    assert!(child.wait().unwrap().success());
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
        ("first second third\n3 5 4", "which of the columns"),
        ("id left right\n2 3 5 7", "which of the columns"),
        ("k1,k2,k3\n3,2,4", "which of the columns"),
        ("g1,g3\n3,5", "which of the columns"),
        ("g1,g2,last\n3,5,7", "column `last`"),
        ("S,T\n\"3,5\",\"5,7\"", "column `T`"),
        ("a,b,c,d,e\n5,6,7,8,9", "column `e`"),
        ("g1,g2,g3,genus\n3,5,4", "one cell for each"),
        ("   a  b\n0  3  5\n", "--columns 2.."),
        ("g1,g2,g3\n3,,5", "a number is missing"),
        ("g1,g2,g3\n,3,5", "first cell is empty"),
        (",3,5", "first cell is empty"),
        ("\t3\t5", "first cell is empty"),
        ("id,gaps\n1,\n2,1", "line 2: there are no numbers"),
        ("id,generators,,\n1,6,9,20", "--columns 2.."),
        ("g1,g2\n\"1,205\",7", "separators differ"),
        ("   left  right\n2  3  5", "which of the columns"),
        ("# id,first,second\n2,3,5", "which of the columns"),
        ("generators,tail\n4 7,≥9", "column `tail`"),
        ("(1) <3,5>\n(2) <2,7>", "a table's cells"),
        ("[[[3,5],[19,29]],[[2,7],[5,9]]]", "a table's cells"),
        ("minimal_generators=3,5 multiplicity=3", "second label"),
        ("m,a,b\n14,22,23", "multiplicity is given as 14"),
        ("generators,conductor\n4 9,10", "conductor is given as 10"),
        ("generators,note\n3 5,\"open\n2 7,x", "never closed"),
        ("3 5,4\n", "separators differ"),
        ("[3,5] [19,29]\n", "a table's cells"),
        ("3 5\n1 2 4 7\n", "line 2: the list has a 1"),
        ("# generators\n3 5\n# special gaps\n19 29", "on line 3"),
        ("A = 3,5x\nB = <2,7>", "line 1"),
        ("[[3,5],\n7,11]", "beside brackets"),
        ("3 5\n[2, 7,", "never closed"),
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
