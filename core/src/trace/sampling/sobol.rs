//! The first eight dimensions of Sobol's sequence, to 16 bits, with the direction numbers of Joe and
//! Kuo ("Constructing Sobol Sequences with Better Two-Dimensional Projections", 2008).

const BITS: usize = 16;

/// For each dimension but the first: its primitive polynomial and initial direction numbers.
const INITIAL_NUMBERS: [(u32, &[u32]); 7] = [
    (0b11, &[1]),
    (0b111, &[1, 3]),
    (0b1011, &[1, 3, 1]),
    (0b1101, &[1, 1, 1]),
    (0b10011, &[1, 1, 3, 3]),
    (0b11001, &[1, 3, 5, 13]),
    (0b100101, &[1, 1, 5, 5, 17]),
];

/// The generator matrices of two dimensions, in the low and the high half of each word.
#[derive(Clone, Copy)]
pub(crate) struct Pair([u32; BITS]);

pub(crate) static PAIRS: [Pair; 4] = [Pair::new(0), Pair::new(2), Pair::new(4), Pair::new(6)];

impl Pair {
    const fn new(first: usize) -> Self {
        let (mut low, high, mut bit) = (directions(first), directions(first + 1), 0);
        while bit < BITS {
            low[bit] = reversed(low[bit], bit) | reversed(high[bit], bit) << BITS;
            bit += 1;
        }
        Self(low)
    }

    /// The point with the low 16 bits of this index. Its bits are reversed, so the lowest is a half.
    #[inline(always)]
    pub(crate) fn point(&self, index: u32) -> [u32; 2] {
        let mut both = 0;
        for (bit, part) in self.0.iter().enumerate() {
            both ^= part & (index >> bit & 1).wrapping_neg();
        }
        [both & 0xffff, both >> BITS]
    }
}

/// The numerators of a dimension's direction numbers. That for bit `k` is over `2^(k + 1)`.
const fn directions(dimension: usize) -> [u32; BITS] {
    let (mut numbers, mut bit) = ([1; BITS], 0);
    while dimension > 0 && bit < BITS {
        let (polynomial, start) = INITIAL_NUMBERS[dimension - 1];
        let degree = start.len();
        numbers[bit] = if bit < degree { start[bit] } else { numbers[bit - degree] };
        let mut back = 1;
        while bit >= degree && back <= degree {
            numbers[bit] ^= (polynomial >> (degree - back) & 1) * (numbers[bit - back] << back);
            back += 1;
        }
        bit += 1;
    }
    numbers
}

const fn reversed(numerator: u32, bit: usize) -> u32 {
    numerator.reverse_bits() >> (31 - bit)
}
