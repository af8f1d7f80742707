// The benchmark appends this to the yardstick, whose own `main` it renames, to time single classes.

/// Takes a genus and then pairs of m and F. Prints each class's count at that genus.
fn main() {
    let numbers: Vec<usize> = std::env::args().skip(1).map(|text| text.parse().unwrap()).collect();
    for class in numbers[1..].chunks(2) {
        println!("{}", count_class(class[0], class[1], numbers[0])[numbers[0]]);
    }
}
