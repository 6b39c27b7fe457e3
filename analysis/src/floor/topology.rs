//! A layout reduced to what its stall patterns depend on, so that codes of many lengths share their counts.

use errfloor_codes::{Code, SentWith, Side, Site, Sites};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    /// The words, or the largest size of interest if that is less.
    pub words: usize,
    /// `t + 1`.
    pub need: usize,
    pub distance: usize,
    pub decoded_first: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Topology {
    pub places: Vec<Place>,
    pub memory: usize,
    /// The greatest common divisor of the shifts. Only periods that far apart hang together.
    pub stride: usize,
    pub sites: Sites,
    /// Whether a cell is sent in the frame of its earlier word, and not in that of its later one.
    pub sends_with_earlier: bool,
}

impl Topology {
    pub fn new(code: &Code) -> Self {
        let layout = code.layout();
        let places = layout.positions().iter().map(|position| Place {
            words: position.words,
            need: position.component.t() + 1,
            distance: position.component.d(),
            decoded_first: position.side == Side::Row,
        });
        let divides = |stride: &usize| layout.links().iter().all(|link| link.shift % stride == 0);
        Self {
            places: places.collect(),
            memory: layout.memory(),
            stride: (1..=layout.memory()).rfind(divides).unwrap_or(1),
            sites: layout.sites(),
            sends_with_earlier: layout.sent_with() != SentWith::Later,
        }
    }

    pub fn place(&self, site: Site) -> &Place {
        &self.places[self.sites.position(site)]
    }

    pub fn period(&self, site: Site) -> usize {
        self.sites.period(site)
    }

    /// The sites that cross `site`, from period 0 on.
    pub fn crossing(&self, site: Site) -> impl Iterator<Item = Site> + '_ {
        self.sites.crossing(site).map(|(other, _)| other)
    }

    pub fn crosses(&self, site: Site, other: Site) -> bool {
        let offset = other as isize - site as isize;
        self.sites.crossings(site).binary_search_by_key(&offset, |crossing| crossing.offset).is_ok()
    }

    /// Whether the words of `site` cross each other.
    pub fn crosses_itself(&self, site: Site) -> bool {
        self.crosses(site, site)
    }

    /// False for a symmetric layout.
    pub fn has_sides(&self) -> bool {
        self.sites.has_sides()
    }

    /// 0 for rows and for every word of a symmetric layout; 1 for columns.
    pub fn side(&self, site: Site) -> usize {
        usize::from(self.sites.side(site) == Side::Column)
    }

    /// The sites of two periods that lie on `side`, which in a symmetric layout is all of them.
    pub fn on_side(&self, side: usize) -> impl Iterator<Item = Site> + '_ {
        (0..2 * self.places.len()).filter(move |&site| !self.has_sides() || self.side(site) == side)
    }

    /// The sites that make the oldest position of a chain: one, or several if its words are of several kinds.
    pub fn oldest_rows(&self) -> usize {
        if !self.has_sides() || self.sends_with_earlier {
            return 1;
        }
        (0..self.places.len()).take_while(|&site| self.side(site) == self.side(0)).count()
    }

    /// The first position on `side`.
    pub fn first_on(&self, side: usize) -> &Place {
        self.place(self.on_side(side).next().unwrap_or(0))
    }

    /// The least and the most errors that stall a word.
    pub fn needs(&self) -> (usize, usize) {
        self.places
            .iter()
            .fold((usize::MAX, 0), |(least, most), place| (least.min(place.need), most.max(place.need)))
    }

    /// The weight at which `size` rows hold `need` errors each.
    pub fn weight(&self, size: usize, need: usize) -> usize {
        if self.has_sides() { size * need } else { (size * need).div_ceil(2) }
    }

    /// The size of a shape that takes in the whole code.
    pub fn full_size(&self) -> usize {
        let words = |side| {
            (0..self.places.len())
                .filter(|&site| self.side(site) == side)
                .map(|site| self.places[site].words)
                .sum()
        };
        if self.memory > 0 { usize::MAX } else { usize::max(words(0), words(1)) }
    }
}
