//! `arena`: Genetic-WFC, after Bailly and Levieux.
//!
//! A chromosome names a preferred piece for each cell, and WFC decodes it into a legal layout by boosting those
//! pieces' weights (`decode`). A simulated player walks the layout and scores its novelty, safety and complexity
//! (`player`). A genetic search maximises their weighted sum (`generate`, `breed`), and a second WFC gives each block
//! of the best layout an asset (`dress`).

mod board;
mod breed;
mod decode;
mod draw;
mod dress;
mod evaluator;
mod examples;
mod generate;
mod helpers;
mod modules;
mod plan;
mod player;
#[cfg(test)]
mod tests;
mod tile_art;

use serde_json::json;

use self::board::{Board, Solution, Stats};
use self::evaluator::Individual;
use self::generate::Evolved;
use self::modules::Role;
use self::plan::{Options, Plan};
use self::player::{Player, Scores};
use super::shared::describe;
use crate::family::{Description, Family, Generated, Violation};
use crate::formats::{Picture, TileMap};
use crate::level::{Fingerprint, Job, Result};
use crate::wfc::{Budget, Random};

pub struct Arena;

fn rounded(score: f64) -> f64 {
    (score * 1e6).round() / 1e6
}

impl Family for Arena {
    type Options = Options;
    type Plan = Plan;
    type Board = Board;
    type Solution = Solution;
    type Stats = Stats;

    fn describe(&self) -> Description {
        let rules = "A level for a shooter, evolved towards the novelty, safety and complexity that you ask for.";
        let example = json!({"ruleset": "arena", "size": 15, "seed": 42, "options": {"epochs": 100}});
        let tiles = plan::built_in_adjacency().expect("the built-in kit is valid").tiles;
        Description {
            weights: tiles.default_weights(),
            tiles,
            ..describe("arena", "Arena", rules, plan::SIZES, example)
        }
    }

    fn plan(&self, job: &mut Job<Options>, _: &mut Budget) -> Result<Plan> {
        Plan::new(job)
    }

    fn generate(&self, plan: &Plan, random: &mut Random, budget: &mut Budget) -> Result<Generated<Self>> {
        let size = plan.size;
        let rows = |layout: &[u8]| -> Vec<Vec<usize>> {
            layout.chunks(size.width).map(|row| row.iter().map(|&piece| piece.into()).collect()).collect()
        };
        let preview = |best: &Individual| {
            let fitness = rounded(best.scores.fitness(plan.fitness_weights));
            json!({"fitness": fitness, "cells": rows(&best.layout), "pieces": plan.module_set.pieces}).to_string()
        };
        let mut dress_stream = Random::new(&[&random.word().to_le_bytes(), plan.dress_seed.as_bytes()].concat());
        let Evolved { best, curve } = generate::evolve(plan, random, budget, preview)?;
        let mut path = vec![size.point(best.spawn)];
        Player::new(size, &plan.module_set.pieces).rate(&best.layout, best.spawn, |cell| path.push(size.point(cell)));
        let board = Board {
            width: size.width,
            height: size.height,
            legend: (0..plan.module_set.pieces.len()).map(|piece| plan.module_set.name(piece)).collect(),
            cells: rows(&best.layout),
            pieces: plan.module_set.pieces.clone(),
            spawn: path[0],
            dressed: dress::dress(plan, &best.layout, &mut dress_stream, budget)?,
        };
        let Scores { novelty, safety, complexity } = best.scores;
        let stats = Stats {
            fitness: rounded(best.scores.fitness(plan.fitness_weights)),
            novelty: rounded(novelty),
            safety: rounded(safety),
            complexity: rounded(complexity),
            misplaced: evaluator::misplaced(plan, &best.layout),
            curve: curve.into_iter().map(|(epoch, fitness)| (epoch, rounded(fitness))).collect(),
        };
        Ok(Generated { board, solution: Solution { path }, stats })
    }

    fn check(&self, board: &Board, _: &Solution) -> Result<Vec<Violation>> {
        let points = (0..board.size().cells()).map(|cell| board.size().point(cell));
        let is_wrong = |&point: &_| (board.piece(point).role == Some(Role::Spawn)) != (point == board.spawn);
        Ok(Violation::at("one_spawn", points.filter(is_wrong)).into_iter().collect())
    }

    fn fingerprint(&self, board: &Board) -> Result<Fingerprint> {
        Ok(board.greyblocks().fingerprint())
    }

    fn text(&self, board: &Board, _: Option<&Solution>) -> String {
        board.text()
    }

    fn picture(&self, board: &Board, solution: Option<&Solution>) -> Result<Picture> {
        Ok(draw::picture(board, solution))
    }

    fn export(&self, _: Options, board: &Board, _: &mut Budget) -> Result<TileMap> {
        Ok(board.both_layers().with_art(tile_art::art(board)))
    }
}
