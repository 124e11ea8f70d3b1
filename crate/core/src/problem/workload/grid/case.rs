//! A power network, from a MATPOWER case file. Powers are per unit.

use std::collections::BTreeMap;

use nalgebra::Complex;
use petgraph::unionfind::UnionFind;

use super::matpower::{File, Row};
use crate::error::{Error, Result};

const MOST_BUSES: usize = 300;
const MOST_BRANCHES: usize = 2000;

pub struct Case {
    /// MVA in one unit.
    pub base: f64,
    pub buses: Vec<Bus>,
    pub slack: usize,
    /// Those in service. The first stands at the slack bus, and makes up the balance.
    pub generators: Vec<Generator>,
    pub branches: Vec<Branch>,
    /// How the file was read.
    pub notes: Vec<String>,
}

pub struct Bus {
    pub number: u32,
    pub load: Complex<f64>,
    pub shunt: Complex<f64>,
    pub voltage: [f64; 2],
    /// The limits on the reactive power of its generators together, if it has any.
    pub reactive: Option<[f64; 2]>,
}

pub struct Generator {
    pub bus: usize,
    pub start: f64,
    pub power: [f64; 2],
    /// In $/h, as a polynomial in MW from the highest power down.
    pub cost: Vec<f64>,
}

pub struct Branch {
    /// From and to.
    pub buses: [usize; 2],
    /// For each end, the admittances to its own voltage and to the other's.
    pub admittances: [[Complex<f64>; 2]; 2],
    /// 0 for none.
    pub rating: f64,
    pub in_service: bool,
}

impl Case {
    pub fn read(text: &str) -> Result<Self> {
        let File { matrices, notes } = File::read(text)?;
        let mut dc_lines = matrices.get("dcline").into_iter().flatten();
        if let Some(row) = dc_lines.find(|row| row.values.get(2) != Some(&0.0)) {
            return Err(
                row.error("mpc.dcline has a DC line in service, and those cannot be used here")
            );
        }
        let rows = |name: &str, columns: usize, most: usize| -> Result<&[Row]> {
            let rows = matrices.get(name).filter(|rows| !rows.is_empty());
            let rows =
                rows.ok_or_else(|| Error::new("case", format!("mpc.{name} is missing or empty")))?;
            match rows.iter().find(|row| row.values.len() < columns) {
                Some(row) => Err(row.error(format!(
                    "a row of mpc.{name} needs {columns} columns, and this has {}",
                    row.values.len()
                ))),
                None if rows.len() > most => {
                    Err(rows[most].error(format!("mpc.{name} can have {most} rows at most")))
                }
                None => Ok(rows),
            }
        };
        let base_row = &rows("baseMVA", 1, 1)?[0];
        let base = Some(base_row.finite(0)?)
            .filter(|&base| base > 0.0)
            .ok_or_else(|| base_row.error("baseMVA must be positive"))?;

        let (mut buses, mut places, mut slack) = (Vec::new(), BTreeMap::new(), None);
        for row in rows("bus", 13, MOST_BUSES)? {
            let (number, kind) = (row.finite(0)? as u32, row.values[1]);
            if places.insert(number, buses.len()).is_some() {
                return Err(row.error(format!("bus {number} is listed twice")));
            } else if kind == 3.0 && slack.replace(buses.len()).is_some() {
                return Err(row.error(format!("bus {number} is a second slack bus")));
            }
            let pair =
                |column| Ok(Complex::new(row.finite(column)?, row.finite(column + 1)?) / base);
            buses.push(Bus {
                number,
                load: pair(2)?,
                shunt: pair(4)?,
                voltage: [row.values[12], row.values[11]],
                reactive: None,
            });
        }
        let slack = slack.ok_or_else(|| Error::new("case", "no bus has the type 3, the slack"))?;
        let bus_in = |row: &Row, column: usize| {
            let number = row.finite(column)?;
            places
                .get(&(number as u32))
                .copied()
                .ok_or_else(|| row.error(format!("there is no bus {number}")))
        };

        let (listed, costs) = (rows("gen", 10, MOST_BUSES)?, rows("gencost", 5, 2 * MOST_BUSES)?);
        if costs.len() < listed.len() {
            return Err(costs[0].error(format!(
                "mpc.gencost has {} rows for {} generators",
                costs.len(),
                listed.len()
            )));
        }
        let mut generators = Vec::new();
        for (row, cost) in listed.iter().zip(costs).filter(|(row, _)| row.values[7] > 0.0) {
            let (bus, limits) = (bus_in(row, 0)?, |high: usize| {
                [row.values[high + 1] / base, row.values[high] / base]
            });
            let others = buses[bus].reactive.unwrap_or_default();
            buses[bus].reactive = Some([0, 1].map(|side| others[side] + limits(3)[side]));
            generators.push(Generator {
                bus,
                start: row.finite(1)? / base,
                power: limits(8),
                cost: polynomial(cost)?,
            });
        }
        let balancing = generators.iter().position(|generator| generator.bus == slack);
        generators[..=balancing
            .ok_or_else(|| Error::new("case", "the slack bus has no generator in service"))?]
            .rotate_right(1);

        let branch = |row: &Row| Branch::new(row, [bus_in(row, 0)?, bus_in(row, 1)?], base);
        let branches =
            rows("branch", 11, MOST_BRANCHES)?.iter().map(branch).collect::<Result<_>>()?;
        let case = Self { base, buses, slack, generators, branches, notes };
        match case.islanded(None) {
            Some(number) => {
                Err(Error::new("case", format!("bus {number} has no path to the slack bus")))
            }
            None => Ok(case),
        }
    }

    /// The branches that carry power during an outage.
    pub fn live(&self, outage: Option<usize>) -> impl Iterator<Item = (usize, &Branch)> {
        self.branches
            .iter()
            .enumerate()
            .filter(move |(index, branch)| branch.in_service && Some(*index) != outage)
    }

    /// The number of a bus that an outage cuts off from the slack bus.
    pub fn islanded(&self, outage: Option<usize>) -> Option<u32> {
        let mut islands = UnionFind::new(self.buses.len());
        self.live(outage)
            .for_each(|(_, branch)| _ = islands.union(branch.buses[0], branch.buses[1]));
        (0..self.buses.len())
            .find(|&bus| !islands.equiv(bus, self.slack))
            .map(|bus| self.buses[bus].number)
    }

    /// The branches whose loss leaves the network whole.
    pub fn contingencies(&self) -> impl Iterator<Item = usize> {
        self.live(None)
            .map(|(index, _)| index)
            .filter(|&index| self.islanded(Some(index)).is_none())
    }
}

fn polynomial(row: &Row) -> Result<Vec<f64>> {
    if row.values[0] != 2.0 {
        return Err(row.error("only polynomial costs, of model 2, can be used"));
    }
    let count = row.finite(3)?;
    if !(1.0..=(row.values.len() - 4) as f64).contains(&count) {
        return Err(row
            .error(format!("it promises {count} coefficients, and has {}", row.values.len() - 4)));
    }
    (4..4 + count as usize).map(|column| row.finite(column)).collect()
}

impl Branch {
    /// A pi model, with its transformer at the from end.
    fn new(row: &Row, buses: [usize; 2], base: f64) -> Result<Self> {
        let series = Complex::new(row.finite(2)?, row.finite(3)?).inv();
        if !series.norm_sqr().is_finite() || buses[0] == buses[1] {
            return Err(row.error("a branch needs an impedance, and two different buses"));
        }
        let own = series + Complex::new(0.0, row.finite(4)? / 2.0);
        let (ratio, shift) = (
            Some(row.finite(8)?).filter(|&ratio| ratio != 0.0).unwrap_or(1.0),
            row.finite(9)?.to_radians(),
        );
        let tap = Complex::new(libm::cos(shift), libm::sin(shift)) * ratio;
        Ok(Self {
            buses,
            admittances: [[own / (ratio * ratio), -series / tap.conj()], [own, -series / tap]],
            rating: Some(row.values[5] / base).filter(|rating| rating.is_normal()).unwrap_or(0.0),
            in_service: row.values[10] > 0.0,
        })
    }
}
