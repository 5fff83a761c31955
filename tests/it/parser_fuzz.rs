//! Seeded mutations of an instance and a plan: nothing panics, and what is read can be written.

use crate::common::{INSTANCE, PLAN};
use fiberplan::{FormatError, Instance, Plan, check};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const PIECES: &[&str] = &[
    "",
    "0",
    "1",
    "2",
    "3",
    "5",
    "6",
    " ",
    "\n",
    "\r",
    "#",
    ",",
    "-",
    "+",
    ".0",
    "x",
    "\0",
    "é",
    "\u{feff}",
    "\u{3000}",
    "９",
    "80001",
    "999999999",
    "4294967295",
    "4294967296",
];

/// `text` after a few splices.
fn mutated(text: &'static str) -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        8 => select(PIECES).prop_map(|piece| piece.as_bytes().to_vec()),
        1 => prop::collection::vec(any::<u8>(), 1..4),
    ];
    let removed = prop_oneof![8 => 0..2_usize, 1 => 0..40_usize];
    prop::collection::vec((any::<Index>(), removed, piece), 1..4).prop_map(move |splices| {
        let mut bytes = text.as_bytes().to_vec();
        for (at, removed, piece) in splices {
            let start = at.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + removed), piece);
        }
        bytes
    })
}

fn assert_names_a_line_of(bytes: &[u8], error: &FormatError) {
    let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
    assert!((1..=lines).contains(&error.line()), "{error}");
    assert!(!error.to_string().contains(char::is_control), "{error:?}");
}

fn exercise(instance_bytes: &[u8], plan_bytes: &[u8]) {
    let instance = match Instance::parse(instance_bytes) {
        Ok(instance) => instance,
        Err(error) => return assert_names_a_line_of(instance_bytes, &error),
    };
    let mut written = Vec::new();
    instance.write(&mut written).unwrap();
    assert_eq!(Instance::parse(&written).as_ref(), Ok(&instance));

    let plan = match Plan::parse(plan_bytes, &instance) {
        Ok(plan) => plan,
        Err(error) => return assert_names_a_line_of(plan_bytes, &error),
    };
    written.clear();
    plan.write(&mut written).unwrap();
    assert_eq!(Plan::parse(&written, &instance).as_ref(), Ok(&plan));
    match check(&instance, &plan) {
        Ok(cost) => assert_eq!(cost, plan.cost()),
        Err(violation) => assert!((1..=13).contains(&violation.number()), "{violation}"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 10_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn mutated_instances(instance in mutated(INSTANCE)) {
        exercise(&instance, PLAN.as_bytes());
    }

    #[test]
    fn mutated_plans(plan in mutated(PLAN)) {
        exercise(INSTANCE.as_bytes(), &plan);
    }

    #[test]
    fn arbitrary_bytes(bytes in prop::collection::vec(any::<u8>(), 0..40)) {
        exercise(&bytes, PLAN.as_bytes());
        exercise(INSTANCE.as_bytes(), &bytes);
    }
}
