use super::Content::{Gaps, Generators};
use super::*;

#[track_caller]
fn values(text: &str) -> Vec<u64> {
    numbers(text).unwrap_or_else(|error| panic!("{text:?}: {error}")).values
}

#[test]
fn one_list_in_many_spellings() {
    for text in [
        "6,9,20",
        " 6 9\t20 ",
        "6; 9; 20;",
        "6\r\n9\r\n\r\n20",
        "6\r9\r20\r",
        "6, 9 and 20.",
        "<6,9,20>",
        "⟨6, 9, 20⟩",
        r"\langle 6,9,20\rangle",
        r"$S = \left\langle 6,\, 9,\, 20 \right\rangle$",
        r"$\Lambda=\{6,9,20\}$",
        "{6,9,20}",
        "NumericalSemigroup( [ 6, 9, 20 ] )",
        "NumericalSemigroup(\"generators\", 6, 9, 20);",
        "gap> s := NumericalSemigroup(6,\n> 9,20);;\n<Numerical semigroup with 3 generators>\ngap> ",
        "[ 6, 9, 2\\\n0 ]",
        "[ 6, 9, 2\\\r\n0 ]",
        "\u{FEFF}\"6\",\"9\",\"20\"",
        "\"6,9,20\"",
        "６，９，２０",
        "6.0,9.00,2.000e+01",
        "[[6],[9],[20]]",
        "S = 6, 9,\n20",
        "Generators: 6, 9, 20 # McNuggets",
        "generators,6,9,20",
        "generators 6 9 20",
        "Table 1\nExported: 2024-01-05\n\ngenerator\n6\n9\n20\n",
        "sep=;\nTitle;;\n;;\n6;9;20\n",
        "Rows,3\ngenerators\n6\n9\n20",
        "# 22 gaps, in C:\\data\\\n6 9 20",
        "\"Run of March 3, 2024\",,\n6,9,20",
        "Generators\nExported 2024-01-05\n6\n9\n20",
        "g1,g2,g3\n6,9,20",
        ",generator\n0,6\n1,9\n2,20",
        "n;generator;why\n1;6;small\n2;9;\n3;20;big",
        "| generator |\n|---|\n| 6 |\n| 9 |\n| 20 |",
        "```text\n6 9 20\n```",
        "{\"genus\": 22, \"minimal_generators\": [6, 9, 20]}",
        "Output of GAP\n\u{1B}[1m6\u{1B}[0m, 9,\u{A0}20",
    ] {
        assert_eq!(values(text), [6, 9, 20], "{text:?}");
        assert_ne!(numbers(text).unwrap().content, Some(Gaps), "{text:?}");
    }
}

#[test]
fn ranges() {
    for text in [
        "[ 5 .. 9 ]",
        "5..9",
        "5, ..., 9",
        "5,6,…,9",
        r"\{5,\ldots,9\}",
        "[ 5, 6 .. 9 ]",
        "[ 5 \n .. \n 9 ]",
        "5..6, 7..9",
    ] {
        assert_eq!(values(text), [5, 6, 7, 8, 9], "{text:?}");
    }
    assert_eq!(values("[ 1, 3 .. 9 ]"), [1, 3, 5, 7, 9]);
    assert_eq!(values("[ 9, 7 .. 3 ]"), [9, 7, 5, 3]);
    assert_eq!(values("4, 6..8"), [4, 6, 7, 8]);
    assert_eq!(values("101,102,103\n104,105"), [101, 102, 103, 104, 105]);
    for text in ["[  ]", "{}", "", "∅", "gaps: []"] {
        assert_eq!(values(text), [0_u64; 0], "{text:?}");
    }
}

#[test]
fn the_bound_of_the_papers() {
    for text in [
        "<14,22,23>|56",
        "⟨14, 22, 23⟩₅₆",
        r"\langle 14,22,23 \rangle |_{56}",
        r"\langle 14,22,23\rangle\mid_{56}.",
        "<14,22,23>_56",
    ] {
        let expected = Numbers {
            values: vec![14, 22, 23],
            from: Some(56),
            content: Some(Generators),
            rows: Rows::One,
        };
        assert_eq!(numbers(text), Ok(expected), "{text:?}");
    }
}

#[test]
fn text_can_say_that_it_holds_gaps() {
    for text in [
        "gaps: 1 2 4",
        "Gap\n1\n2\n4",
        "# gaps\n1 2 4",
        "1 2 4 # gaps",
        "Gaps of <3,5,7>:\n1,2,4",
        "These are the gaps\n1 2 4",
        "Gaps of the semigroup with generators 3, 5, 7:\n1 2 4",
        "gap> GapsOfNumericalSemigroup(s);\n[ 1, 2, 4 ]",
        "NumericalSemigroupByGaps([1,2,4])",
        "NumericalSemigroup(\"gaps\",[1,2,4])",
        "{\"gaps\":[1,2,4]}",
        "id,gap\n7,1\n8,2\n9,4",
    ] {
        assert_eq!(
            numbers(text),
            Ok(Numbers { values: vec![1, 2, 4], from: None, content: Some(Gaps), rows: Rows::One }),
            "{text:?}"
        );
    }
}

#[test]
fn refusals_name_their_cause() {
    for (text, cause) in [
        ("3.5, 7", "`3.5` is not an integer"),
        ("3,−5", "negative"),
        ("1/2", "not an integer"),
        ("6,9,2O", "`2O`"),
        ("x,3,5", "`x`"),
        ("6\nnine\n20", "line 2"),
        ("a6,9\n20", "line 1"),
        ("Numbers 6 9\n20", "line 1"),
        ("Genus: 22\n6 9 20", "line 1"),
        ("6\n9\nTotal,15", "line 3"),
        ("generator\nNaN\n9\n20", "`NaN`"),
        ("6\n#DIV/0!\n20", "line 2"),
        ("generator\nabout 6\n9\n20", "line 2"),
        ("id,gap\n1,\n2,", "columns"),
        ("{\"gaps\": [1,]}", "JSON"),
        ("5-9", "5..9"),
        ("9..5", "backwards"),
        ("[ 1, 3 .. 8 ]", "never reach"),
        ("3,5,...,11", "steps"),
        ("6,9,...", "each side"),
        ("<6,9", "never closed"),
        ("6,9]", "no opening"),
        ("<3,5>\n<4,7>", "several lists"),
        ("<3,5> 7", "several lists"),
        ("(2,0),(3,0)", "gns"),
        ("6|9", "<14,22,23>|56"),
        ("<6,9>|20,21", "one last number"),
        ("5,001 5,002", "one number or several"),
        ("12,345\n12,346", "one number or several"),
        ("7\n\"3,5\"", "one number or several"),
        ("5\u{202F}123", "one number or several"),
        ("5.000", "thousands"),
        ("1.23457E+11", "rounded"),
        ("18446744073709551616", "too large"),
        ("1..18446744073709551615", "limit"),
        ("generator,weight\n6,5\n9,7", "columns"),
        ("gaps,generators\n1,2", "both"),
        ("gaps: <3,5>", "disagree"),
        ("generators", "no numbers"),
        ("generators: 3 5\ngaps: 1 2 4 7", "line 2"),
        ("1. 6\n2. 9", "`1.`"),
        ("6 50%", "`50%`"),
        ("NumericalSemigroup(\"subadditive\",3,5)", "subadditive"),
        (&"[".repeat(100_000), "too many brackets"),
    ] {
        let error = numbers(text).expect_err(text).to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn points_in_many_spellings() {
    for text in [
        "(2,0),(3,100)",
        "[ [ 2, 0 ], [ 3, 1\\\n00 ] ]",
        "{(2, 0), (3,\n100)}",
        "2 0\n3 100",
        "2;0\n3;100\n",
        "2,0; 3,100",
        "[2 0; 3 100]",
        "My points\nx,y\n2,0 # first\n3,100",
        "id,x,y\n1,2,0\n2,3,100",
        "point\n\"(2,0)\"\n\"(3,100)\"",
        "AffineSemigroup([[2,0],[3,100]]);",
        "generators:\n(2,0)\n(3,100)",
        "{\"generators\": [[2,0],[3,100]]}",
    ] {
        assert_eq!(
            points(text).map(|read| read.points),
            Ok(vec![vec![2, 0], vec![3, 100]]),
            "{text:?}"
        );
    }
    for text in ["(1,0)", "[[1,0]]", "1,0"] {
        assert_eq!(points(text).unwrap().points, [[1, 0]]);
    }
    assert_eq!(points("(2),(3)").unwrap().points, [[2], [3]]);
    assert_eq!(points("gaps = [ ]"), Ok(Points { points: vec![], content: Some(Gaps) }));
    for (text, cause) in [
        ("(1,0),(1,0,0)", "mixed dimensions"),
        ("1 0\n2", "mixed dimensions"),
        ("y,x\n0,2", "out of order"),
        ("id;x_2;x_1\n1;0;2", "out of order"),
        ("(1,-1)", "negative"),
        ("(1,0.5)", "not an integer"),
        ("(1,0),2,0", "brackets"),
        ("(1,0),()", "brackets"),
        ("2,0;1,0\n3,0;1,0", "decimal"),
    ] {
        let error = points(text).expect_err(text).to_string();
        assert!(error.contains(cause), "{text:?}: {error}");
    }
}

#[test]
fn encodings() {
    for text in ["\u{FEFF}Générateurs\r\n⟨6, 9⟩", "6, 9"] {
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(unit).collect();
            assert_eq!(decode::decode(&bytes).as_deref(), Some(text));
        }
    }
    assert_eq!(values(&decode::decode(b"G\xE9n\xE9rateurs\n6\x85 8").unwrap()), [6, 7, 8]);
    assert_eq!(decode::decode(b"PK\x03\x04\x14\x00\x00"), None);
}

#[test]
fn no_text_causes_a_panic() {
    let pieces = [
        "1",
        "20",
        "0",
        " ",
        ",",
        ";",
        "\n",
        "\\",
        "..",
        ".",
        "[",
        "]",
        "(",
        ")",
        "<",
        "⟩",
        "|",
        "\"",
        "#",
        "é",
        "₅",
        "gaps",
        ":",
        "=",
        "e",
        "-",
        "\t",
        "id",
        "NumericalSemigroup",
        "%",
        "->",
        "/",
        "NumericalSemigroupByInterval(",
    ];
    let mut state = 1_u64;
    let mut read = 0;
    for _ in 0..30_000 {
        let mut random = |bound: usize| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 33) as usize % bound
        };
        let text: String = (0..random(10)).map(|_| pieces[random(pieces.len())]).collect();
        let mut each = Each::default();
        text.lines().for_each(|line| drop(each.feed(line)));
        read += usize::from(numbers(&text).is_ok()) + usize::from(points(&text).is_ok());
    }
    assert!((1000..59_000).contains(&read), "{read} of the texts were read");
}
