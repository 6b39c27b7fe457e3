//! The parity checks and the order of the bits, as docs/vectors.md and docs/standards.md state them. Nothing here comes from
//! the library.

/// A BCH code: its field polynomial, its `t`, and its extension bits.
#[derive(Clone, Copy)]
pub struct Bch(pub u32, pub usize, pub usize);

fn times(polynomial: u32, one: u32, other: u32) -> u32 {
    let degree = polynomial.ilog2();
    (0..degree).rev().fold(0, |sum, place| {
        let doubled = sum << 1;
        let reduced = if doubled >> degree == 1 { doubled ^ polynomial } else { doubled };
        reduced ^ ((other >> place & 1) * one)
    })
}

impl Bch {
    /// The word, as a polynomial whose first bit is the highest, at `α^power`.
    pub fn syndrome(self, word: &[u8], power: usize) -> u32 {
        let root = (0..power).fold(1, |root, _| times(self.0, root, 2));
        word.iter().fold(0, |sum, &bit| times(self.0, sum, root) ^ u32::from(bit))
    }

    pub fn holds(self, word: &[u8]) -> bool {
        let Self(_, t, extension) = self;
        let (cyclic, appended) = word.split_at(word.len() - extension);
        let parity =
            |class: usize| cyclic.iter().rev().skip(class).step_by(extension).fold(0, |sum, bit| sum ^ bit);
        (1..2 * t).step_by(2).all(|power| self.syndrome(cyclic, power) == 0)
            && appended.iter().enumerate().all(|(class, &bit)| parity(class) == bit)
    }
}

/// Frames as they are sent. Those before the first are zero.
pub struct Stream(pub Vec<Vec<u8>>);

impl Stream {
    pub fn bit(&self, frame: isize, place: usize) -> u8 {
        usize::try_from(frame).map_or(0, |frame| self.0[frame][place])
    }

    /// Row `index` of the block of this width that begins at `start`.
    pub fn row(&self, frame: isize, start: usize, width: usize, index: usize) -> Vec<u8> {
        (0..width).map(|column| self.bit(frame, start + width * index + column)).collect()
    }

    pub fn column(&self, frame: isize, start: usize, [height, width]: [usize; 2], index: usize) -> Vec<u8> {
        (0..height).map(|row| self.bit(frame, start + width * row + index)).collect()
    }

    /// Row `index` of the symmetric array of which a triangle begins at `start`.
    pub fn folded_row(&self, frame: isize, start: usize, side: usize, index: usize) -> Vec<u8> {
        let mut row = vec![0; side];
        for number in 0..side * (side - 1) / 2 {
            let one = number % side;
            let other = (one + number / side + 1) % side;
            for (own, across) in [(one, other), (other, one)] {
                if own == index {
                    row[across] = self.bit(frame, start + number);
                }
            }
        }
        row
    }

    /// Word `(R, r)` of oFEC. With `by_the_standard`, those of the first 20 block rows begin with zeros.
    pub fn ofec_word(&self, block_row: isize, r: usize, by_the_standard: bool) -> Vec<u8> {
        let bit = |row: isize, column: usize, r: usize, c: usize| {
            self.bit(row.div_euclid(2), 512 * column + 256 * row.rem_euclid(2) as usize + 16 * r + c)
        };
        let earlier = |k: usize| match by_the_standard && block_row < 20 {
            true => 0,
            false => bit((block_row ^ 1) - 20 + 2 * (k / 16) as isize, k / 16, (k % 16) ^ r, r),
        };
        (0..128).map(earlier).chain((0..128).map(|k| bit(block_row, k / 16, r, (k % 16) ^ r))).collect()
    }

    /// Row `wq + p` of a zipper code with `m` sent bits, from its highest degree down.
    pub fn zipper_word(&self, [m, w, delay]: [usize; 3], q: isize, p: usize) -> Vec<u8> {
        let copied = |j: usize| self.bit(q - (j / w + 1 + delay) as isize, m * (j % w) + w * (j / w) + p);
        self.row(q, 0, m, p).into_iter().chain((0..m).map(copied)).rev().collect()
    }
}

/// Takes a vector into a basis of others, if it is independent of them.
pub fn extend(basis: &mut Vec<Vec<u8>>, mut vector: Vec<u8>) -> bool {
    for known in &*basis {
        if vector[known.iter().position(|&bit| bit == 1).unwrap()] == 1 {
            vector.iter_mut().zip(known).for_each(|(bit, other)| *bit ^= other);
        }
    }
    let is_new = vector.contains(&1);
    basis.extend(is_new.then_some(vector));
    is_new
}

/// Whether the 32 checks of G.709.2 hold for every word of a block.
pub fn g709_holds(stream: &Stream, block: isize) -> bool {
    let checks = |locator: u32| {
        let square = times(0x409, locator, locator);
        let cube = times(0x409, square, locator);
        let class = if (1..=4).contains(&(locator % 8)) { 1 } else { 2 };
        locator | cube << 10 | times(0x409, cube, square) << 20 | class << 30
    };
    let mut basis = Vec::new();
    let mut next = [0, 478];
    let mut take_column = |a: u32| {
        let bits = (0..32).map(|place| (checks(511 + a) >> place & 1) as u8).collect();
        let kind = usize::from(extend(&mut basis, bits));
        next[kind] += 1;
        next[kind] - 1
    };
    let pi: Vec<usize> = (0..510).map(&mut take_column).collect();
    let of_column: Vec<u32> = [1021, 1022].into_iter().chain(1..=510).map(checks).collect();
    let of_row: Vec<u32> = (511..1021).map(checks).collect();
    (0..512).all(|j: usize| {
        let column = j.checked_sub(2).map_or(vec![], |a| stream.column(block - 1, 0, [512, 510], pi[a]));
        let row = pi.iter().map(|&column| stream.bit(block, 510 * j + column));
        let terms = column.into_iter().zip(&of_column).chain(row.zip(&of_row));
        terms.fold(0, |sum, (bit, checks)| sum ^ (u32::from(bit) * checks)) == 0
    })
}
