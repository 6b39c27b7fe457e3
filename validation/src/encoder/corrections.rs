//! Drafts of frames, kept by the checks that they fail, which cancel the same checks in another draft.

const WORD: usize = u64::BITS as usize;

/// Some frames, and which of their checks fail. Both are packed.
pub(super) struct Draft {
    syndrome: Vec<u64>,
    bits: Vec<u64>,
}

fn packed(bits: &[u8]) -> Vec<u64> {
    bits.chunks(WORD).map(|part| part.iter().rev().fold(0, |word, &bit| word << 1 | u64::from(bit))).collect()
}

fn bit(packed: &[u64], at: usize) -> u8 {
    (packed[at / WORD] >> (at % WORD) & 1) as u8
}

impl Draft {
    pub fn new(bits: &[u8], syndrome: &[u8]) -> Self {
        Self { syndrome: packed(syndrome), bits: packed(bits) }
    }

    /// The first check that fails.
    pub fn fault(&self) -> Option<usize> {
        let index = self.syndrome.iter().position(|&word| word != 0)?;
        Some(index * WORD + self.syndrome[index].trailing_zeros() as usize)
    }

    pub fn unpack(&self, bits: &mut [u8]) {
        bits.iter_mut().enumerate().for_each(|(at, own)| *own = bit(&self.bits, at));
    }

    fn add(&mut self, other: &Self) {
        let own = self.syndrome.iter_mut().chain(&mut self.bits);
        own.zip(other.syndrome.iter().chain(&other.bits)).for_each(|(own, other)| *own ^= other);
    }
}

/// Drafts with independent syndromes, each with a failing check that no later one fails.
#[derive(Default)]
pub(super) struct Corrections(Vec<(usize, Draft)>);

impl Corrections {
    pub fn rank(&self) -> usize {
        self.0.len()
    }

    /// Cancels what it can of a draft's syndrome.
    pub fn apply(&self, draft: &mut Draft) {
        for (check, correction) in &self.0 {
            if bit(&draft.syndrome, *check) == 1 {
                draft.add(correction);
            }
        }
    }

    /// Keeps a draft if its syndrome is independent of the others, and tells whether it was.
    pub fn extend(&mut self, mut draft: Draft) -> bool {
        self.apply(&mut draft);
        let Some(check) = draft.fault() else { return false };
        self.0.push((check, draft));
        true
    }
}
