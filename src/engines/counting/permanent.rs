//! Counts the deals that lead to each leaf of a diagram, as a coefficient of a polynomial.
//!
//! Give class i the weight x_i. One pass over the diagram then evaluates F(x), the weight of all draws with replacement
//! that reach a leaf, made homogeneous of degree n. The deals are its coefficient of x^m, where class i has m_i cards.
//! Summing x_i F over the (m_i + 1)th roots of unity keeps only the exponents m_i, 2 m_i + 1 and so on; as all add up to
//! n, only x^m is left, even with one smallest class held at 1. With one card to a class this is Glynn's form of Ryser's
//! formula for the permanent. Where F is symmetric, one point of each orbit will do.
//!
//! The sum is taken modulo small primes, in floating point numbers that hold every product exactly.

use dashu_int::UBig;
use dashu_ratio::RBig;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::diagram::{Diagram, Outcomes};
use super::pools::{Pools, Set, each, refine, set_of};
use crate::analysis::{binomial, factorial};
use crate::budget::{Budget, Limit};
use crate::host::widely_vectorised;

/// How many points are evaluated at once: enough to keep a processor's vector units busy.
const LANES: usize = 32;
/// Residues lie within 2^24 of zero, so sixteen products add up to less than 2^53.
const PRIMES_BELOW: u64 = 1 << 25;
const TERMS: usize = 16;

type Lanes = [f64; LANES];

/// The classes that may change places without changing F. Each has the same number of cards.
pub type Orbits = Vec<Vec<usize>>;

pub struct Polynomial<'a> {
    diagram: &'a Diagram,
    pub classes: Vec<Set>,
    pub sizes: Vec<usize>,
    /// The weight of a wire: the classes that it draws from, how many cards it skips, and its factor.
    weights: IndexSet<(Set, usize, &'a UBig), RandomState>,
    /// For each vertex, the vertices before it and the weights of those wires.
    incoming: Vec<Vec<(u32, u32)>>,
    /// The vertex of each leaf, and how many cards are left to skip there.
    leaves: Vec<(usize, usize)>,
}

struct Evaluator<'a> {
    polynomial: &'a Polynomial<'a>,
    prime: f64,
    factors: Vec<f64>,
    powers: Vec<Lanes>,
    weights: Vec<Lanes>,
    values: Vec<Lanes>,
}

impl<'a> Polynomial<'a> {
    /// None unless the diagram draws from just one pool.
    pub fn new(diagram: &'a Diagram, pools: &Pools) -> Option<Polynomial<'a>> {
        let drawn = diagram.wires().fold(0, |all, wire| all | wire.class);
        let mut classes = vec![pools.partition().into_iter().find(|pool| pool & drawn != 0 && drawn & !pool == 0)?];
        diagram.wires().for_each(|wire| refine(&mut classes, wire.class));
        classes.sort_unstable_by_key(|class| class.trailing_zeros());
        let sizes: Vec<usize> = classes.iter().map(|&class| pools.cards_in(class)).collect();
        let (depths, mut weights) = (diagram.depths(), IndexSet::default());
        let mut incoming = vec![Vec::new(); depths.len()];
        for (from, vertex) in diagram.vertices.iter().enumerate() {
            for wire in &vertex.wires {
                let drawn = set_of((0..classes.len()).filter(|&class| classes[class] & wire.class != 0));
                let skipped = depths[wire.to] - depths[from] - usize::from(drawn != 0);
                incoming[wire.to].push((from as u32, weights.insert_full((drawn, skipped, &wire.factor)).0 as u32));
            }
        }
        let leaves = (0..depths.len()).filter(|&vertex| diagram.vertices[vertex].value.is_some());
        let leaves = leaves
            .map(|leaf| Some((leaf, sizes.iter().sum::<usize>().checked_sub(depths[leaf])?)))
            .collect::<Option<_>>()?;
        Some(Polynomial { diagram, classes, sizes, weights, incoming, leaves })
    }

    /// The orbits that one random point suggests. They are still to be proved.
    pub fn likely_orbits(&self) -> Orbits {
        let mut evaluator = Evaluator::new(self, primes(1).next().expect("there are primes"));
        let point: Vec<Lanes> = (1..=self.sizes.len() as u64)
            .map(|class| {
                [(class.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(17).wrapping_mul(class | 0x5851_f42d) >> 41)
                    as f64; LANES]
            })
            .collect();
        let mut orbits = Orbits::new();
        for class in 0..self.sizes.len() {
            let others: Vec<usize> = (0..orbits.len())
                .filter(|&orbit| self.sizes[orbits[orbit][0]] == self.sizes[class])
                .take(LANES - 1)
                .collect();
            let mut swapped = point.clone();
            for (lane, other) in (1..).zip(others.iter().map(|&orbit| orbits[orbit][0])) {
                (swapped[class][lane], swapped[other][lane]) = (point[other][0], point[class][0]);
            }
            let mut sums = vec![[0.0; LANES]; self.leaves.len()];
            evaluator.add(&swapped, &[1.0; LANES], &mut sums);
            match (1..)
                .zip(others)
                .find(|&(lane, _)| sums.iter().all(|sum| (sum[lane] - sum[0]) % evaluator.prime == 0.0))
            {
                Some((_, orbit)) => orbits[orbit].push(class),
                None => orbits.push(vec![class]),
            }
        }
        orbits
    }

    /// How many products of residues it takes to count.
    pub fn cost(&self, orbits: &Orbits) -> f64 {
        let points = |orbit: &Vec<usize>| binomial(orbit.len() + self.sizes[orbit[0]], orbit.len()).to_f64().value();
        let per_point =
            self.incoming.iter().map(|wires| wires.len() + 4).sum::<usize>() + 12 * self.weights.len() + 500;
        let primes = (dashu_base::BitTest::bit_len(&self.most()) / 24 + 1) as f64;
        self.without_held(orbits).iter().map(points).product::<f64>().max(LANES as f64) * per_point as f64 * primes
    }

    pub fn count(&self, orbits: &Orbits, budget: &Budget) -> Result<Outcomes, Limit> {
        let (orbits, most) = (self.without_held(orbits), self.most());
        let period = orbits
            .iter()
            .map(|orbit| self.sizes[orbit[0]] as u64 + 1)
            .fold(1, |all, own| (all / dashu_base::Gcd::gcd(all, own)).saturating_mul(own));
        let mut reach = UBig::ONE;
        let primes: Vec<u64> =
            primes(period).take_while(|&prime| (reach <= most).then(|| reach *= prime).is_some()).collect();
        if reach <= most {
            return Err(Limit::Unsuited);
        }
        let share = |primes: &[u64]| {
            primes
                .iter()
                .map(|&prime| {
                    widely_vectorised(
                        #[inline(always)]
                        || self.modulo(prime, &orbits, budget),
                    )
                })
                .collect::<Vec<_>>()
        };
        let residues = budget.settings.host.map(primes.chunks(primes.len().div_ceil(budget.threads())), share);
        let (mut counts, mut modulus) = (vec![UBig::ZERO; self.leaves.len()], UBig::ONE);
        for (residues, &prime) in residues.into_iter().flatten().zip(&primes) {
            // The Chinese remainder theorem, one prime at a time.
            let inverse = power(&modulus % prime, prime - 2, prime);
            for (count, residue) in counts.iter_mut().zip(residues?) {
                *count += &modulus * ((residue + prime - &*count % prime) * inverse % prime);
            }
            modulus *= prime;
        }
        let all = self.deals() * &self.diagram.scale;
        let outcome = |(&(leaf, _), count): (&(usize, usize), UBig)| {
            Some((self.diagram.vertices[leaf].value?, RBig::from_parts(count.into(), all.clone())))
        };
        Ok(self.leaves.iter().zip(counts).filter(|(_, count)| !count.is_zero()).filter_map(outcome).collect())
    }

    fn deals(&self) -> UBig {
        self.sizes.iter().fold(factorial(self.sizes.iter().sum()), |deals, &size| deals / factorial(size))
    }

    /// No coefficient is larger.
    fn most(&self) -> UBig {
        let mut most = vec![UBig::ONE; self.incoming.len()];
        for (number, vertex) in self.diagram.vertices.iter().enumerate().rev() {
            let weights = vertex.wires.iter().map(|wire| &wire.factor * &most[wire.to]);
            most[number] = if vertex.wires.iter().any(|wire| wire.class == 0) {
                weights.sum()
            } else {
                weights.max().unwrap_or(UBig::ONE)
            };
        }
        self.deals() * &most[0]
    }

    /// Leaves out a smallest class, from as small an orbit as there is.
    fn without_held(&self, orbits: &Orbits) -> Orbits {
        let mut orbits = orbits.clone();
        orbits.iter_mut().min_by_key(|orbit| (self.sizes[orbit[0]], orbit.len())).map(Vec::pop);
        orbits.retain(|orbit| !orbit.is_empty());
        orbits
    }

    #[inline(always)]
    fn modulo(&self, prime: u64, orbits: &Orbits, budget: &Budget) -> Result<Vec<u64>, Limit> {
        let mut evaluator = Evaluator::new(self, prime);
        let points: Vec<_> =
            orbits.iter().map(|orbit| orbit_points(orbit.len(), self.sizes[orbit[0]] + 1, prime)).collect();
        let (mut odometer, mut is_over) = (vec![0; orbits.len()], false);
        let (mut point, mut sums) = (vec![[1.0; LANES]; self.sizes.len()], vec![[0.0; LANES]; self.leaves.len()]);
        let mut factors = vec![[0.0; LANES]; orbits.len()];
        while !is_over {
            budget.check()?;
            let mut factor = [0.0; LANES];
            for lane in 0..LANES {
                factor[lane] = if is_over { 0.0 } else { 1.0 };
                for (number, orbit) in orbits.iter().enumerate() {
                    let (own, values) = &points[number][odometer[number]];
                    factors[number][lane] = *own;
                    orbit.iter().zip(values).for_each(|(&class, &value)| point[class][lane] = value);
                }
                is_over |= odometer.iter_mut().zip(&points).all(|(digit, all)| {
                    *digit = if *digit + 1 == all.len() { 0 } else { *digit + 1 };
                    *digit == 0
                });
            }
            for own in &factors {
                factor = evaluator.product(&factor, own);
            }
            evaluator.add(&point, &factor, &mut sums);
        }
        Ok(sums.iter().map(|sum| sum.iter().sum::<f64>().rem_euclid(prime as f64) as u64).collect())
    }
}

impl<'a> Evaluator<'a> {
    fn new(polynomial: &'a Polynomial<'a>, prime: u64) -> Evaluator<'a> {
        let skips = polynomial.weights.iter().map(|weight| weight.1).chain(polynomial.leaves.iter().map(|leaf| leaf.1));
        Evaluator {
            factors: polynomial.weights.iter().map(|weight| centred(weight.2 % prime, prime)).collect(),
            powers: vec![[1.0; LANES]; skips.fold(0, usize::max) + 1],
            weights: vec![[0.0; LANES]; polynomial.weights.len()],
            values: vec![[1.0; LANES]; polynomial.incoming.len()],
            prime: prime as f64,
            polynomial,
        }
    }

    /// Adding 1.5 * 2^52 and taking it away rounds to the nearest integer.
    #[inline(always)]
    fn reduced(&self, mut lanes: Lanes) -> Lanes {
        const ROUNDER: f64 = 6_755_399_441_055_744.0;
        let inverse = 1.0 / self.prime;
        for value in &mut lanes {
            *value -= (*value * inverse + ROUNDER - ROUNDER) * self.prime;
        }
        lanes
    }

    #[inline(always)]
    fn product(&self, left: &Lanes, right: &Lanes) -> Lanes {
        self.reduced(multiply_add([0.0; LANES], left, right))
    }

    #[inline(always)]
    fn sum(&self, point: &[Lanes], classes: Set) -> Lanes {
        let mut sum = [0.0; LANES];
        for class in each(classes) {
            sum = multiply_add(sum, &point[class], &[1.0; LANES]);
        }
        self.reduced(sum)
    }

    /// Adds a factor times F at a point to the sum of each leaf.
    #[inline(always)]
    fn add(&mut self, point: &[Lanes], factor: &Lanes, sums: &mut [Lanes]) {
        let any = self.sum(point, set_of(0..point.len()));
        for skipped in 1..self.powers.len() {
            self.powers[skipped] = self.product(&self.powers[skipped - 1], &any);
        }
        for (number, &(drawn, skipped, _)) in self.polynomial.weights.iter().enumerate() {
            let weight = if drawn == 0 {
                self.powers[skipped]
            } else {
                self.product(&self.sum(point, drawn), &self.powers[skipped])
            };
            self.weights[number] = if self.factors[number] == 1.0 {
                weight
            } else {
                self.product(&weight, &[self.factors[number]; LANES])
            };
        }
        self.values[0] = *factor;
        for (vertex, wires) in self.polynomial.incoming.iter().enumerate().skip(1) {
            let mut value = [0.0; LANES];
            for wires in wires.chunks(TERMS) {
                for &(from, weight) in wires {
                    value = multiply_add(value, &self.values[from as usize], &self.weights[weight as usize]);
                }
                value = self.reduced(value);
            }
            self.values[vertex] = value;
        }
        for (sum, &(leaf, skipped)) in sums.iter_mut().zip(&self.polynomial.leaves) {
            *sum = self.reduced(multiply_add(*sum, &self.values[leaf], &self.powers[skipped]));
        }
    }
}

#[inline(always)]
fn multiply_add(mut sum: Lanes, left: &Lanes, right: &Lanes) -> Lanes {
    for lane in 0..LANES {
        sum[lane] += left[lane] * right[lane];
    }
    sum
}

/// Each multiset of so many roots of unity, with its factor: its arrangements times its product, over all sequences.
fn orbit_points(classes: usize, order: usize, prime: u64) -> Vec<(f64, Vec<f64>)> {
    let is_primitive = |&root: &u64| (1..order as u64).all(|exponent| power(root, exponent, prime) != 1);
    let root = (2..prime)
        .map(|base| power(base, (prime - 1) / order as u64, prime))
        .find(is_primitive)
        .expect("the order divides p - 1");
    let share = power(power(order as u64, classes as u64, prime), prime - 2, prime);
    let (mut exponents, mut points) = (vec![0; classes], Vec::new());
    loop {
        let ways = exponents
            .chunk_by(|one, other| one == other)
            .fold(factorial(classes), |ways, alike| ways / factorial(alike.len()));
        let factor = ways % prime * share % prime * power(root, exponents.iter().sum(), prime) % prime;
        points.push((
            centred(factor, prime),
            exponents.iter().map(|&exponent| centred(power(root, exponent, prime), prime)).collect(),
        ));
        let Some(last) = exponents.iter().rposition(|&exponent| exponent + 1 < order as u64) else { return points };
        let next = exponents[last] + 1;
        exponents[last..].fill(next);
    }
}

/// The odd primes that leave 1 when divided by `period`, from the largest that fits.
fn primes(period: u64) -> impl Iterator<Item = u64> {
    let candidates = (1..(PRIMES_BELOW - 1) / period).rev().map(move |multiple| multiple * period + 1);
    candidates.filter(|&number| number > 1 << 10 && (2..=number.isqrt()).all(|divisor| number % divisor != 0))
}

fn power(base: u64, exponent: u64, prime: u64) -> u64 {
    (0..u64::BITS - exponent.leading_zeros())
        .rev()
        .fold(1, |power, bit| power * power % prime * if exponent >> bit & 1 == 1 { base } else { 1 } % prime)
}

fn centred(residue: u64, prime: u64) -> f64 {
    if 2 * residue > prime { residue as f64 - prime as f64 } else { residue as f64 }
}
