//! Which caller holds each place in a pool, and the order that is fair to them.
//!
//! Jobs are served in rounds, with one job of each caller in a round. A caller's first job joins the next round however
//! many jobs the others have waiting, and one caller's jobs keep their order of arrival.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::service::Caller;

/// A job's place. Tickets sort in the order of service.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Ticket {
    round: u64,
    arrival: u64,
    caller: Caller,
}

/// It knows only the callers that have a job in the pool.
#[derive(Default)]
pub struct Shares {
    tickets: FxHashMap<Caller, BTreeSet<Ticket>>,
    /// Each of those callers, after its number of jobs.
    by_size: BTreeSet<(usize, Caller)>,
    total: usize,
    /// The latest round that has been at the front. No ticket is issued for it, so every round ends.
    round: u64,
    arrivals: u64,
}

impl Shares {
    pub fn total(&self) -> usize {
        self.total
    }

    fn held_by(&self, caller: Caller) -> usize {
        self.tickets.get(&caller).map_or(0, BTreeSet::len)
    }

    /// 0 if the ticket's caller has one job, and 1 more for each doubling.
    pub fn size_class(&self, ticket: Ticket) -> u32 {
        self.held_by(ticket.caller).checked_ilog2().unwrap_or(0)
    }

    pub fn contains(&self, ticket: Ticket) -> bool {
        self.tickets.get(&ticket.caller).is_some_and(|tickets| tickets.contains(&ticket))
    }

    /// `front` is the first ticket that is waiting.
    pub fn issue(&mut self, caller: Caller, front: Option<Ticket>) -> Ticket {
        self.round = self.round.max(front.map_or(0, |front| front.round));
        self.arrivals += 1;
        let tickets = self.tickets.entry(caller).or_default();
        let held = tickets.len();
        let round = (self.round + 1 + held as u64).max(tickets.last().map_or(0, |last| last.round));
        let ticket = Ticket { round, arrival: self.arrivals, caller };
        tickets.insert(ticket);
        self.by_size.remove(&(held, caller));
        self.by_size.insert((held + 1, caller));
        self.total += 1;
        ticket
    }

    /// Does nothing if the ticket has gone already.
    pub fn remove(&mut self, ticket: Ticket) {
        let Some(tickets) = self.tickets.get_mut(&ticket.caller) else { return };
        if !tickets.remove(&ticket) {
            return;
        }
        let held = tickets.len();
        self.total -= 1;
        self.by_size.remove(&(held + 1, ticket.caller));
        if held == 0 {
            self.tickets.remove(&ticket.caller);
        } else {
            self.by_size.insert((held, ticket.caller));
        }
    }

    /// The job that should give its place to `caller`: the newest waiting one of whoever has most. That caller must be
    /// left with no fewer than `caller` then has, or two callers would take a place back and forth.
    pub fn to_displace(&self, caller: Caller, is_waiting: impl Fn(&Ticket) -> bool) -> Option<Ticket> {
        let wanted = self.held_by(caller) + 1;
        let larger = self.by_size.iter().rev().take_while(|&&(held, _)| held > wanted);
        larger.flat_map(|(_, other)| self.tickets[other].iter().rev()).copied().find(is_waiting)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_newcomer_passes_a_backlog_but_a_stream_of_newcomers_does_not_starve_it() {
        let mut shares = Shares::default();
        let backlog: Vec<_> = (0..50).map(|_| shares.issue(Caller(0), None)).collect();
        assert!(backlog.is_sorted());
        let mut waiting = BTreeSet::from_iter(backlog.clone());
        for newcomer in 1..2000 {
            let ticket = shares.issue(Caller(newcomer), waiting.first().copied());
            assert!(waiting.range(..ticket).filter(|ahead| backlog.contains(ahead)).count() <= 2);
            waiting.insert(ticket);
            shares.remove(waiting.pop_first().unwrap());
        }
        assert!(!backlog.iter().any(|&ticket| shares.contains(ticket)));
        waiting.into_iter().for_each(|ticket| shares.remove(ticket));
        assert!(shares.total == 0 && shares.tickets.is_empty() && shares.by_size.is_empty());
    }
}
