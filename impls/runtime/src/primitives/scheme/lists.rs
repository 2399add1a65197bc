//! Operations on pairs and lists. Each ends on a circular list, if only with an error.

use super::{Application, Outcome, from_count};
use crate::heap::Kind;
use crate::objects::{PAIR_WORDS, Walk};
use crate::{Runtime, Value};
use konform_spec::core::ListPrim;

type Equivalence = fn(&mut Runtime, Value, Value) -> Outcome<bool>;

const EQ: Equivalence = |_, left, right| Ok(left == right);
const EQV: Equivalence = |rt, left, right| rt.eqv(left, right);
const EQUAL: Equivalence = |rt, left, right| rt.equal(left, right);

impl Application<'_, '_> {
    pub(super) fn on_lists(&mut self, prim: ListPrim) -> Outcome {
        let args = self.args;
        match prim {
            ListPrim::SetCar => self.write(Kind::Pair, 0),
            ListPrim::SetCdr => self.write(Kind::Pair, 1),
            ListPrim::IsList => Ok(Value::boolean(self.length(args[0])?.is_some())),
            ListPrim::Length => {
                let length = self.length(args[0])?;
                length.map(from_count).ok_or_else(|| self.wrong_type("a list", args[0]))
            }
            ListPrim::Make => {
                let count = self.count(args[0])?;
                self.afford(count.saturating_mul(PAIR_WORDS))?;
                let item = args.get(1).copied().unwrap_or(Value::UNSPECIFIED);
                Ok((0..count).fold(Value::NULL, |rest, _| self.rt.heap.cons(item, rest)))
            }
            ListPrim::Append => self.append(),
            ListPrim::Reverse => {
                let items = self.list(args[0])?;
                Ok(items.into_iter().fold(Value::NULL, |rest, item| self.rt.heap.cons(item, rest)))
            }
            ListPrim::Tail => self.tail(),
            ListPrim::Ref => self.pair_at().map(|pair| self.rt.heap.item(pair, 0)),
            ListPrim::Set => {
                let pair = self.pair_at()?;
                self.rt.heap.set_item(pair, 0, args[2]);
                Ok(Value::UNSPECIFIED)
            }
            ListPrim::Copy => {
                let (items, end) = self.rt.chain(args[0])?;
                self.require(!end.is(Kind::Pair), "a list that is not circular", args[0])?;
                self.new_list(&items, end)
            }
            ListPrim::Memq => self.member(EQ),
            ListPrim::Memv => self.member(EQV),
            ListPrim::Member => self.member(EQUAL),
            ListPrim::Assq => self.assoc(EQ),
            ListPrim::Assv => self.assoc(EQV),
            ListPrim::Assoc => self.assoc(EQUAL),
        }
    }

    /// `cadr` and its kin, whose letters are taken from the right.
    pub(super) fn follow_path(&self) -> Outcome {
        let name = self.prim.name().as_bytes();
        name[1..name.len() - 1].iter().try_rfold(self.args[0], |value, &letter| {
            self.require(value.is(Kind::Pair), "pairs all along its path", self.args[0])?;
            Ok(self.rt.heap.item(value, usize::from(letter == b'd')))
        })
    }

    /// The items of an operand that must be a list.
    pub(super) fn list(&mut self, list: Value) -> Outcome<Vec<Value>> {
        let (items, end) = self.rt.chain(list)?;
        self.require(end == Value::NULL, "a list", list).map(|()| items)
    }

    pub(super) fn new_list(&mut self, items: &[Value], tail: Value) -> Outcome {
        self.afford(items.len() * PAIR_WORDS)?;
        Ok(self.rt.heap.new_list(items, tail))
    }

    /// The length, if the value is a list.
    fn length(&mut self, list: Value) -> Outcome<Option<usize>> {
        let mut walk = Walk::along(list);
        while walk.next(&self.rt.heap).is_some() {}
        self.rt.work(walk.taken)?;
        Ok((walk.rest == Value::NULL).then_some(walk.taken))
    }

    fn append(&mut self) -> Outcome {
        let Some((&last, lists)) = self.args.split_last() else { return Ok(Value::NULL) };
        let mut items = Vec::new();
        for &list in lists {
            items.extend(self.list(list)?);
            self.rt.heap.check_room(items.len() * PAIR_WORDS)?;
        }
        self.new_list(&items, last)
    }

    fn tail(&mut self) -> Outcome {
        let (mut rest, index) = (self.args[0], self.args[1]);
        let count = index.as_small().filter(|&count| count >= 0);
        for _ in 0..count.ok_or_else(|| self.wrong_type("an index of 0 or more", index))? {
            self.require_longer(rest)?;
            self.rt.work(1)?;
            rest = self.rt.heap.item(rest, 1);
        }
        Ok(rest)
    }

    fn pair_at(&mut self) -> Outcome {
        let pair = self.tail()?;
        self.require_longer(pair).map(|()| pair)
    }

    fn require_longer(&self, rest: Value) -> Outcome<()> {
        self.require(rest.is(Kind::Pair), "a list that is long enough for its index", self.args[0])
    }

    fn member(&mut self, same: Equivalence) -> Outcome {
        let wanted = self.args[0];
        self.search(|this, pair, item| Ok(same(this.rt, wanted, item)?.then_some(pair)))
    }

    fn assoc(&mut self, same: Equivalence) -> Outcome {
        let [wanted, entries] = self.exactly()?;
        self.search(|this, _, entry| {
            this.require(entry.is(Kind::Pair), "a list of pairs", entries)?;
            let key = this.rt.heap.item(entry, 0);
            Ok(same(this.rt, wanted, key)?.then_some(entry))
        })
    }

    /// The first thing that `find` makes of a pair of the second operand and its item, or false.
    fn search(
        &mut self,
        find: impl Fn(&mut Self, Value, Value) -> Outcome<Option<Value>>,
    ) -> Outcome {
        let mut walk = Walk::along(self.args[1]);
        while let Some(pair) = walk.next(&self.rt.heap) {
            self.rt.work(1)?;
            if let Some(found) = find(self, pair, self.rt.heap.item(pair, 0))? {
                return Ok(found);
            }
        }
        self.require(walk.rest == Value::NULL, "a list", self.args[1]).map(|()| Value::FALSE)
    }
}
