//! Works out what each closure captures: its free variables and nothing else.

use super::builder::Tree;
use super::{Term, TermId, VarId};
use crate::limits::with_stack;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// The free variables of every procedure in one top-level term.
pub(super) struct Captures(FxHashMap<TermId, BTreeSet<VarId>>);

impl Captures {
    /// Also takes each term and each captured variable from `room`, and gives up if that runs out.
    /// Procedures nested `n` deep can capture `n²` variables.
    pub fn of(tree: &Tree, root: TermId, room: &mut usize) -> Option<Self> {
        let (open, levels, done) = Default::default();
        let mut walk = Walk { tree, open, levels, done, room: *room };
        walk.visit(root)?;
        *room = walk.room;
        Some(Self(walk.done))
    }

    /// The free variables of one `Proc`.
    pub fn free(&self, proc: TermId) -> &BTreeSet<VarId> {
        &self.0[&proc]
    }

    /// Splits a `letrec` into its knots of mutual recursion, each after those that it mentions.
    ///
    /// The procedures of a knot share one record of captured values. Each of them reaches all the
    /// others anyway, so the sharing keeps nothing alive that separate closures would let go.
    pub fn knots(&self, procs: &[(VarId, TermId)]) -> Vec<Vec<(VarId, TermId)>> {
        let mut mentions = DiGraph::<(), ()>::new();
        let nodes: FxHashMap<VarId, NodeIndex> =
            procs.iter().map(|&(var, _)| (var, mentions.add_node(()))).collect();
        for (var, proc) in procs {
            for &other in self.free(*proc).iter().filter_map(|free| nodes.get(free)) {
                mentions.add_edge(nodes[var], other, ());
            }
        }
        let in_source_order = |mut knot: Vec<NodeIndex>| {
            knot.sort();
            knot.iter().map(|node| procs[node.index()]).collect()
        };
        kosaraju_scc(&mentions).into_iter().map(in_source_order).collect()
    }
}

struct Walk<'t> {
    tree: &'t Tree,
    /// The free variables found so far in each enclosing procedure, outermost first.
    open: Vec<BTreeSet<VarId>>,
    /// How many procedures enclose each variable's binding.
    levels: FxHashMap<VarId, usize>,
    done: FxHashMap<TermId, BTreeSet<VarId>>,
    room: usize,
}

impl Walk<'_> {
    fn visit(&mut self, id: TermId) -> Option<()> {
        self.room = self.room.checked_sub(1)?;
        let term = self.tree.get(id);
        match *term {
            Term::Proc(_) => self.open.push(BTreeSet::new()),
            Term::Var(var) | Term::CellOf(var) | Term::Assign(var, _) => self.mention(var)?,
            _ => {}
        }
        for var in term.binders() {
            self.levels.insert(var, self.open.len());
        }
        for child in term.children() {
            with_stack(|| self.visit(child))?;
        }
        if let Term::Proc(_) = term {
            self.done.extend(self.open.pop().map(|free| (id, free)));
        }
        Some(())
    }

    fn mention(&mut self, var: VarId) -> Option<()> {
        for free in self.open[self.levels[&var]..].iter_mut().rev() {
            if !free.insert(var) {
                break;
            }
            self.room = self.room.checked_sub(1)?;
        }
        Some(())
    }
}
