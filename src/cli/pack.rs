//! `puzzlewave generate` for a pack: makes it on threads of its own, and writes it with a progress bar.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};

use parking_lot::Mutex;

use super::files::{self, Output};
use super::progress;
use crate::formats::collection_entry;
use crate::level::{Error, Format, Result};
use crate::registry::Registry;
use crate::service::{Candidate, CandidateId, CandidateLevel, Pack, PackStep, Settings};
use crate::wfc::Stop;

/// Levels follow each other in `output`. If each needs its own file, they go to numbered files in that folder.
pub fn write(
    pack: Pack,
    format: Format,
    output: Option<&Path>,
    settings: &Settings,
    registry: &Registry,
) -> Result<()> {
    let folder = match output {
        _ if !format.needs_own_file() => None,
        Some(folder) => Some(files::make_folder(folder)?),
        None => {
            let detail = format!("each level in {format} needs a file; name a folder with --output");
            return Err(Error::invalid("output", detail));
        }
    };
    let count = pack.count;
    let bar = progress::bar(count, "levels");
    let mut together = Output::new(output);
    let mut written = 0;
    make(pack, settings, registry, |step| {
        let level = match step.map_err(|error| error.about(format!("after {written} of {count} levels")))? {
            PackStep::Level(level) => level,
            PackStep::Made(made) => {
                bar.set_position(made as u64);
                return Ok(true);
            }
        };
        written += 1;
        match folder {
            Some(folder) => Output::new(Some(&folder.join(format!("{written:04}.{format}")))).write(&level),
            None => bar.suspend(|| together.write(&collection_entry(format, written, &level))),
        }
    })
}

/// Passes each step to `take`, until that fails or returns false.
fn make(
    pack: Pack,
    settings: &Settings,
    registry: &Registry,
    take: impl FnMut(Result<PackStep>) -> Result<bool>,
) -> Result<()> {
    let threads = settings.worker_count().min(pack.count);
    let (hand_out, candidates) = mpsc::channel::<Candidate>();
    let candidates = Mutex::new(candidates);
    let next_candidate = || candidates.lock().recv().ok();
    let (give_back, outcomes) = mpsc::channel();
    let is_cancelled = Arc::new(AtomicBool::new(false));
    let make_candidate = |candidate: &Candidate| {
        let is_cancelled = Arc::clone(&is_cancelled);
        let poll = move || if is_cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) };
        let mut budget = settings.resolve_limits(candidate.limits())?.budget().with_poll_hook(poll);
        candidate.make(registry, &mut budget, |planned, budget| Ok(planned.generate(budget)?.json))
    };
    let work = || {
        while let Some(candidate) = next_candidate() {
            let outcome = catch_unwind(AssertUnwindSafe(|| make_candidate(&candidate)));
            _ = give_back
                .send((candidate.id, outcome.unwrap_or_else(|_| Err(Error::internal("the generator failed")))));
        }
    };
    std::thread::scope(|scope| {
        for _ in 0..threads {
            scope.spawn(work);
        }
        // With a second candidate ready for each thread, none waits for this one.
        let outcome = collect(pack, 2 * threads, hand_out, &outcomes, take);
        is_cancelled.store(true, Ordering::Relaxed);
        outcome
    })
}

/// Keeps up to `max_outstanding` candidates with the threads, which end when `hand_out` is dropped.
fn collect(
    mut pack: Pack,
    max_outstanding: usize,
    hand_out: Sender<Candidate>,
    outcomes: &Receiver<(CandidateId, Result<CandidateLevel>)>,
    mut take: impl FnMut(Result<PackStep>) -> Result<bool>,
) -> Result<()> {
    let mut outstanding = 0;
    while !pack.has_ended() {
        for candidate in std::iter::from_fn(|| pack.next_candidate()).take(max_outstanding - outstanding) {
            hand_out.send(candidate).map_err(Error::internal)?;
            outstanding += 1;
        }
        let (id, outcome) = outcomes.recv().map_err(Error::internal)?;
        outstanding -= 1;
        pack.record(id, outcome);
        while let Some(step) = pack.next_step() {
            if !take(step)? {
                return Ok(());
            }
        }
    }
    Ok(())
}
