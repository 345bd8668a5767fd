//! The operations on ideals against Macaulay2's own, on truncations.

use super::run;

#[test]
#[ignore = "needs Macaulay2"]
fn each_operation_and_each_shape_agree_with_macaulay2_on_random_ideals() {
    let seeds = crate::random::seeds(0..42);
    let printed = run(&format!(
        "{}\ncompare({}, {})",
        include_str!("ideals.m2"),
        seeds.start,
        seeds.end
    ));
    let counts: Vec<usize> = printed
        .split_whitespace()
        .filter_map(|word| word.parse().ok())
        .collect();
    println!("{printed}");
    assert!(
        counts.len() == 8 + 7 && counts.iter().all(|&count| count >= 5),
        "{printed}"
    );
}
