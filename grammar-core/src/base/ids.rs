//! Typed indices, and the tables that they index.

use std::hash::Hash;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use indexmap::{Equivalent, IndexSet};
use rustc_hash::FxBuildHasher;

pub(crate) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! define_id {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $crate::base::ids::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}
pub(crate) use define_id;

define_id!(pub(crate) CategoryId);
define_id!(pub(crate) WordId);
define_id!(pub(crate) ProductionId);

/// A vector that only one kind of id can index.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Table<I, T>(Vec<T>, PhantomData<I>);

impl<I: Id, T> Table<I, T> {
    pub fn filled(len: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self(vec![value; len], PhantomData)
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity), PhantomData)
    }

    /// A copy that can take this many more values before it grows.
    pub fn with_room(&self, room: usize) -> Self
    where
        T: Clone,
    {
        let mut copy = Self::with_capacity(self.len() + room);
        copy.0.extend_from_slice(&self.0);
        copy
    }

    pub fn push(&mut self, value: T) -> I {
        self.0.push(value);
        I::new(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = I> + use<I, T> {
        (0..self.0.len()).map(I::new)
    }

    pub fn values(&self) -> std::slice::Iter<'_, T> {
        self.0.iter()
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(i, v)| (I::new(i), v))
    }
}

impl<I, T> Default for Table<I, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<I, T> FromIterator<T> for Table<I, T> {
    fn from_iter<V: IntoIterator<Item = T>>(values: V) -> Self {
        Self(values.into_iter().collect(), PhantomData)
    }
}

impl<I, T> Extend<T> for Table<I, T> {
    fn extend<V: IntoIterator<Item = T>>(&mut self, values: V) {
        self.0.extend(values);
    }
}

impl<I: Id, T> Index<I> for Table<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for Table<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.0[id.index()]
    }
}

/// Gives equal values one id, in order of first appearance.
#[derive(Clone, Debug)]
pub(crate) struct Interner<I, T>(IndexSet<T, FxBuildHasher>, PhantomData<I>);

impl<I: Id, T: Hash + Eq> Interner<I, T> {
    pub fn intern(&mut self, value: T) -> I {
        I::new(self.0.insert_full(value).0)
    }

    pub fn find<Q: Hash + Equivalent<T> + ?Sized>(&self, value: &Q) -> Option<I> {
        self.0.get_index_of(value).map(I::new)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (I, &T)> {
        self.0.iter().enumerate().map(|(i, v)| (I::new(i), v))
    }
}

impl<I, T> Default for Interner<I, T> {
    fn default() -> Self {
        Self(IndexSet::default(), PhantomData)
    }
}

impl<I: Id, T> Index<I> for Interner<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.0[id.index()]
    }
}

/// A list of values for each id, all in one allocation.
#[derive(Clone, Debug)]
pub(crate) struct Lists<I, T> {
    starts: Vec<u32>,
    values: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T: Copy> Lists<I, T> {
    /// How many ids it has lists for.
    pub fn len(&self) -> usize {
        self.starts.len() - 2
    }

    /// Groups `pairs` by id, keeping their order within each list.
    pub fn group(ids: usize, pairs: &[(I, T)]) -> Self {
        let mut starts = vec![0; ids + 2];
        for (id, _) in pairs {
            starts[id.index() + 2] += 1;
        }
        for i in 1..starts.len() {
            starts[i] += starts[i - 1];
        }
        let mut values: Vec<T> = pairs.iter().map(|pair| pair.1).collect();
        for &(id, value) in pairs {
            let next = &mut starts[id.index() + 1];
            values[*next as usize] = value;
            *next += 1;
        }
        Self {
            starts,
            values,
            id: PhantomData,
        }
    }
}

impl<I: Id, T> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: I) -> &[T] {
        &self.values[self.starts[id.index()] as usize..self.starts[id.index() + 1] as usize]
    }
}
