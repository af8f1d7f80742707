//! `semigroup tree`.

use crate::program::{assert_refused, printed};

/// The number in the attribute `name` of an SVG element.
fn attribute(element: &str, name: &str) -> f64 {
    element
        .split(&format!(" {name}=\""))
        .nth(1)
        .unwrap()
        .split('"')
        .next()
        .unwrap()
        .parse()
        .unwrap()
}

#[test]
fn every_format_has_a_node_for_each_semigroup_and_an_edge_to_each_but_the_root() {
    let semigroups = 1 + 1 + 2 + 4 + 7 + 12 + 23;
    for label in ["generators", "gaps", "seeds"] {
        for (format, node, edge) in [
            ("svg", "class=\"plain\"", "<path "),
            ("dot", "[label=", " -> "),
            ("tikz", ") at (", "controls"),
        ] {
            let picture = printed(&format!("tree --genus 6 --label {label} --format {format}"));
            assert_eq!(
                (picture.matches(node).count(), picture.matches(edge).count()),
                (semigroups, semigroups - 1),
                "{label} {format}"
            );
        }
    }
}

#[test]
fn labels_and_edges_are_those_of_the_subtree() {
    let picture = printed("tree --generators 3,4,5 --genus 3 --format dot");
    let labels: Vec<&str> =
        picture.split("label=\"").skip(1).filter_map(|rest| rest.split('"').next()).collect();
    assert_eq!(labels, ["⟨3, 4, 5⟩", "⟨4, 5, 6, 7⟩", "⟨3, 5, 7⟩", "⟨3, 4⟩"]);
    assert!((1..=3).all(|child| picture.contains(&format!("n0 -> n{child} "))));
    assert_eq!(picture, printed("tree --gaps 1,2 --levels 1 --format dot"));
    assert!(
        printed("tree --generators 3,5 --levels 4000000000 --label gaps --format tikz")
            .contains(r"{$\{1, 2, 4, 7\}$}")
    );
    // The table 101, 101, 11 has two empty cells of eight.
    let seeds = printed("tree --generators 3,8,10 --levels 0 --label seeds");
    let cells: Vec<bool> = seeds
        .lines()
        .filter(|line| line.starts_with("<rect x"))
        .map(|line| !line.contains("white"))
        .collect();
    assert_eq!(cells, [true, false, true, true, false, true, true, true]);
}

#[test]
fn the_unleaved_part_is_what_reaches_the_last_genus() {
    let picture = printed("tree --genus 5 --unleaved");
    let faded = picture
        .lines()
        .filter(|line| line.contains("\"faded\""))
        .filter_map(|line| line.split(['⟨', '⟩']).nth(1));
    assert_eq!(faded.collect::<Vec<_>>(), ["3, 4", "4, 5, 6", "3, 5"]);
    assert_eq!(picture.matches("\"unleaved\"").count(), 27 - 3);
}

#[test]
fn no_two_cells_overlap_and_all_lie_on_the_page() {
    let picture = printed("tree --genus 8 --label seeds");
    let page: Vec<f64> = picture
        .split("viewBox=\"")
        .nth(1)
        .unwrap()
        .split([' ', '"'])
        .take(4)
        .map(|size| size.parse().unwrap())
        .collect();
    let cells = picture.lines().filter(|line| line.starts_with("<rect x"));
    let cells: Vec<_> = cells
        .map(|cell| (attribute(cell, "x"), attribute(cell, "y"), attribute(cell, "width")))
        .collect();
    assert!(cells.len() > 1000);
    for (index, &(x, y, side)) in cells.iter().enumerate() {
        assert!(x > 0.0 && y > 0.0 && x + side < page[2] && y + side < page[3]);
        assert!(
            cells[..index]
                .iter()
                .all(|other| (x - other.0).abs().max((y - other.1).abs()) > side - 0.2)
        );
    }
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    assert!(printed("tree --genus 12").ends_with("</svg>\n"));
    assert_refused("tree --genus 13", "stop at --genus 12");
    assert_refused("tree --genus 4000000000", "too many to draw");
    assert_refused("tree --genus 12 --label seeds --format tikz", "TeX");
    assert_refused("tree --generators 6,9,20 --genus 5", "genus 22");
    assert_refused("tree --generators 50,51 --levels 1 --label gaps", "too large to draw");
    assert_refused("tree --format svg", "--genus");
}
