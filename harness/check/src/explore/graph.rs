//! Which states lead to which, kept in order to find those from which no schedule ends.

/// A state's number, in the order in which the search met them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node(pub u32);

#[derive(Default)]
pub(super) struct Graph {
    /// Each edge as its target and then its source.
    edges: Vec<(u32, u32)>,
    /// The states that have a move to an end, or to where the search has not looked.
    exits: Vec<Node>,
}

impl Graph {
    pub fn connect(&mut self, from: Node, to: Node) {
        self.edges.push((to.0, from.0));
    }

    pub fn exit(&mut self, node: Node) {
        self.exits.push(node);
    }

    /// The first of `nodes` states that leads to no exit.
    pub fn trap(mut self, nodes: usize) -> Option<Node> {
        self.edges.sort_unstable();
        let mut is_free = vec![false; nodes];
        while let Some(Node(node)) = self.exits.pop() {
            if !std::mem::replace(&mut is_free[node as usize], true) {
                let first = self.edges.partition_point(|&(to, _)| to < node);
                let inward = self.edges[first..].iter().take_while(|&&(to, _)| to == node);
                self.exits.extend(inward.map(|&(_, from)| Node(from)));
            }
        }
        is_free.iter().position(|is_free| !is_free).map(|node| Node(node as u32))
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.edges) + size_of_val(&*self.exits)
    }
}
