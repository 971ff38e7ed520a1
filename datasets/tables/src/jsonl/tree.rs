//! Parses records down to their leaves, keeping their exact text.

use isomac::{ErrorCode, Result};

use super::members::{self, Member};
use super::places::{ByPlace, Places, ROOT};
use super::scalar::is_hollow;
use crate::cells::{Content, Node};
use crate::names::Wanted;

const MAX_DEPTH: usize = 64;

/// Adds records to a list of nodes. `leaf` makes a leaf from its place and its JSON text.
pub struct Parser<'a, 'w, Leaf, OnLeaf> {
    pub nodes: Vec<Node<'a, Leaf>>,
    wanted: &'w Wanted,
    leaf: OnLeaf,
    places: Places<'a>,
    /// Whether an array, and whether an object, is one value there.
    stops: ByPlace<[bool; 2]>,
    /// What the open containers hold.
    members: Vec<Member<'a>>,
}

impl<'a, 'w, Leaf, OnLeaf> Parser<'a, 'w, Leaf, OnLeaf>
where
    OnLeaf: FnMut(&Places<'a>, usize, &'a str) -> Result<Leaf>,
{
    pub fn new(wanted: &'w Wanted, leaf: OnLeaf) -> Self {
        let (places, stops) = Default::default();
        Self { nodes: Vec::new(), wanted, leaf, places, stops, members: Vec::new() }
    }

    pub fn record(&mut self, line: &'a str) -> Result<()> {
        if !line.trim_start().starts_with('{') {
            return Err(ErrorCode::MalformedInput.error("JSON Lines needs one whole JSON object on each line"));
        }
        self.container("", line, ROOT, 1)
    }

    fn container(&mut self, name: &'a str, json: &'a str, parent: usize, depth: usize) -> Result<()> {
        let (first, node, is_object) = (self.members.len(), self.nodes.len(), !json.starts_with('['));
        members::split(json, &mut self.members)?;
        self.nodes.push(Node { name, content: Content::Container { is_object, end: 0 } });
        for index in first..self.members.len() {
            let (name, json) = self.members[index];
            let place = if is_object { self.places.field(parent, name)? } else { parent };
            if !json.starts_with(['[', '{']) || is_hollow(json) || self.stops_at(place, json)? {
                let leaf = (self.leaf)(&self.places, place, json)?;
                self.nodes.push(Node { name, content: Content::Leaf(leaf) });
            } else if depth == MAX_DEPTH {
                return Err(
                    ErrorCode::LimitExceeded.error(format!("the record is nested over {MAX_DEPTH} levels deep"))
                );
            } else {
                self.container(name, json, place, depth + 1)?;
            }
        }
        self.members.truncate(first);
        self.nodes[node].content = Content::Container { is_object, end: self.nodes.len() };
        Ok(())
    }

    /// A container is one value if a rule keeps or drops all of it, or would hash an object, which is
    /// then refused. Its field names, which may be data, never become column names.
    fn stops_at(&mut self, place: usize, json: &str) -> Result<bool> {
        let Wanted { names, whole, .. } = self.wanted;
        let stops = self.stops.get_or(place, || {
            let path = self.places.folded(place);
            Ok(match whole.contains(&path) {
                true => [!self.wanted.leads_into(&path); 2],
                false => [false, names.contains(&path)],
            })
        })?;
        Ok(stops[usize::from(json.starts_with('{'))])
    }
}
