//! Heap images as graphs, so that records can come and go without breaking a pointer.

use super::dice::Dice;
use konform_spec::image::{FieldKind, Image};
use std::collections::BTreeMap;
use std::fmt;

/// A heap image. It displays as the text of one.
#[derive(Clone, Debug)]
pub struct Sketch {
    forward: i64,
    /// Places in `records`.
    roots: Vec<usize>,
    records: Vec<Record>,
}

#[derive(Clone, Debug)]
struct Record {
    tag: i64,
    fields: Vec<Field>,
}

#[derive(Clone, Copy, Debug)]
enum Field {
    Integer(i64),
    /// A place in `records`.
    Pointer(usize),
}

impl Sketch {
    /// An image of `count` records, with sharing, cycles and garbage as they fall.
    pub(crate) fn random(dice: &mut Dice, count: usize) -> Self {
        let forward = *dice.pick(&[99, 99, 9, 50]);
        let kinds = [FieldKind::Integer, FieldKind::Pointer];
        let mut shapes = vec![vec![FieldKind::Integer]];
        for _ in 0..=dice.below(4) {
            shapes.push((0..=dice.below(3)).map(|_| *dice.pick(&kinds)).collect());
        }
        let record = |_| {
            let shape = dice.below(shapes.len());
            let field = |kind: &FieldKind| match kind {
                FieldKind::Pointer => Field::Pointer(dice.below(count)),
                // A number that looks like a tag or an address must still be left alone.
                FieldKind::Integer if dice.chance(10) => Field::Integer(forward),
                FieldKind::Integer => Field::Integer(dice.within(-2..=3 * count as i64)),
            };
            Record { tag: shape as i64 + 1, fields: shapes[shape].iter().map(field).collect() }
        };
        let records = (0..count).map(record).collect();
        let roots = (0..*dice.pick(&[0, 1, 1, 1, 2, 2, 2, 3, 4])).map(|_| dice.below(count));
        Self { forward, roots: roots.collect(), records }
    }

    /// The images that have one root or one record less.
    pub fn simpler(&self) -> Vec<Self> {
        let without_root = |root| {
            let mut sketch = self.clone();
            sketch.roots.remove(root);
            sketch
        };
        let places = || 0..self.records.len();
        let pairs = places().flat_map(|gone| places().map(move |heir| (gone, heir)));
        let merged = pairs.filter(|(gone, heir)| gone != heir).map(|it| self.merge(it.0, it.1));
        (0..self.roots.len()).map(without_root).chain(merged).collect()
    }

    /// Removes the record at `gone`. What pointed to it now points to `heir`.
    fn merge(&self, gone: usize, heir: usize) -> Self {
        let mut sketch = self.clone();
        sketch.records.remove(gone);
        let fields = sketch.records.iter_mut().flat_map(|record| &mut record.fields);
        let pointers = fields.filter_map(|field| match field {
            Field::Pointer(target) => Some(target),
            Field::Integer(_) => None,
        });
        for target in pointers.chain(&mut sketch.roots) {
            let kept = if *target == gone { heir } else { *target };
            *target = kept - usize::from(kept > gone);
        }
        sketch
    }
}

impl From<&Image> for Sketch {
    fn from(image: &Image) -> Self {
        let place = |&address: &i64| image.records().partition_point(|&at| (at as i64) < address);
        let record = |&at: &usize| {
            let tag = image.memory()[at];
            let field = |(kind, word): (&FieldKind, &i64)| match kind {
                FieldKind::Integer => Field::Integer(*word),
                FieldKind::Pointer => Field::Pointer(place(word)),
            };
            let fields = image.fields(tag).iter().zip(&image.memory()[at + 1..]).map(field);
            Record { tag, fields: fields.collect() }
        };
        Self {
            forward: image.forward(),
            roots: image.registers().iter().map(place).collect(),
            records: image.records().iter().map(record).collect(),
        }
    }
}

impl fmt::Display for Sketch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let address = |place: usize| -> usize {
            self.records[..place].iter().map(|record| 1 + record.fields.len()).sum()
        };
        let shapes: BTreeMap<_, _> = self.records.iter().map(|it| (it.tag, &it.fields)).collect();
        for (tag, fields) in shapes {
            let kind = |field: &Field| if let Field::Pointer(_) = field { " ptr" } else { " int" };
            writeln!(out, "tag {tag}{}", fields.iter().map(kind).collect::<String>())?;
        }
        write!(out, "forward {}\nregisters", self.forward)?;
        self.roots.iter().try_for_each(|&root| write!(out, " {}", address(root)))?;
        write!(out, "\nfrom")?;
        for record in &self.records {
            write!(out, " {}", record.tag)?;
            record.fields.iter().try_for_each(|field| match *field {
                Field::Integer(number) => write!(out, " {number}"),
                Field::Pointer(target) => write!(out, " {}", address(target)),
            })?;
        }
        Ok(())
    }
}
