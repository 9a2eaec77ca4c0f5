//! A pack's bookkeeping, with made-up levels.

use serde_json::json;

use super::*;
use crate::level::Size;

fn start(stages: Value) -> Pack {
    let request = json!({"job": {"ruleset": "flow"}, "order": "rising", "stages": stages});
    let planned = PlannedPack::new(&request, &Registry::built_in(), &Settings::default(), &mut Budget::unlimited());
    planned.unwrap().start(Format::Text, View::Board).unwrap()
}

fn level(board: usize, score: f64, body: impl Into<Bytes>) -> Result<CandidateLevel> {
    let fingerprint = Fingerprint::of_rows(Size { width: board + 1, height: 1 }, &["a".repeat(board + 1)]);
    Ok(CandidateLevel { fingerprint, score: Some(score), body: body.into() })
}

fn hand_out_all(pack: &mut Pack) -> Vec<CandidateId> {
    std::iter::from_fn(|| pack.next_candidate()).map(|candidate| candidate.id).collect()
}

fn delivered(pack: &mut Pack) -> Vec<Result<Bytes>> {
    let level = |step| match step {
        PackStep::Level(level) => Some(level),
        PackStep::Made(_) => None,
    };
    std::iter::from_fn(|| pack.next_step()).filter_map(|step| step.map(level).transpose()).collect()
}

#[test]
fn candidates_that_return_backwards_are_considered_in_order() {
    let mut pack = start(json!([{"count": 3}, {"count": 3}]));
    let failure = Error::new(Code::BacktrackLimit, "no level");
    let outcomes = [
        level(0, 2.0, "a"),
        level(1, 1.0, "b"),
        level(0, 2.0, "like a"),
        level(2, 0.0, "d"),
        level(3, 0.0, "like c"),
        Err(failure),
    ];
    for (id, outcome) in hand_out_all(&mut pack).into_iter().zip(outcomes).rev() {
        pack.record(id, outcome);
    }
    assert!(delivered(&mut pack).is_empty());
    let [replacement] = hand_out_all(&mut pack)[..] else { panic!("one repeat needs one more seed") };
    pack.record(replacement, level(3, 2.0, "c"));
    let failure = Error::new(Code::BacktrackLimit, "stages[1]: no level").at("stages[1]");
    assert_eq!(delivered(&mut pack), [Ok("b".into()), Ok("a".into()), Ok("c".into()), Ok("d".into()), Err(failure)]);
    assert!(pack.has_ended() && pack.next_candidate().is_none());
}

#[test]
fn few_large_levels_wait_behind_a_slow_one() {
    let mut pack = start(json!([{"count": 100}]));
    let body = Bytes::from(vec![0; 1 << 20]);
    let slow = pack.next_candidate().unwrap().id;
    let mut ahead = 0;
    while let Some(candidate) = pack.next_candidate() {
        ahead += 1;
        pack.record(candidate.id, level(ahead, 0.0, body.clone()));
    }
    assert_eq!(ahead, 8);
    pack.record(slow, level(0, 0.0, body));
    assert_eq!(hand_out_all(&mut pack).len(), 91);
}

#[test]
fn a_stage_too_large_to_sort_ends_with_a_count_that_fits() {
    let body = Bytes::from(vec![0; 1 << 20]);
    let last_of = |count: usize| {
        let mut pack = start(json!([{"count": count}]));
        for (board, id) in hand_out_all(&mut pack).into_iter().enumerate() {
            pack.record(id, level(board, 0.0, body.clone()));
        }
        delivered(&mut pack).pop().unwrap()
    };
    let error = last_of(100).unwrap_err();
    assert_eq!((error.code, error.field.as_deref()), (Code::Exhausted, Some("stages[0].count")));
    assert!(error.detail.contains("lower `count` to 65"), "{error}");
    assert!(last_of(65).is_ok());
}
