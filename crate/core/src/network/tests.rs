use std::f64::consts::{PI, TAU};

use proptest::prelude::*;

use super::*;
use crate::math::random::{Purpose, Stream};
use crate::math::rows::Rows;
use crate::testing::seeded;

fn mixing(agents: usize, links: Vec<Link>, rule: WeightRule) -> Arc<Mixing> {
    Arc::new(Mixing::new(Arc::new(Graph::new(agents, (0..agents).collect(), links)), rule))
}

fn column(values: &[f64]) -> Rows {
    let mut rows = Rows::zeros(values.len(), 1);
    rows.copy_from_slice(values);
    rows
}

#[test]
fn sigma_matches_closed_forms_at_every_size() {
    for agents in [4, 7, 60, 1000] {
        let n = agents as f64;
        let cases = [
            (shapes::ring(agents), WeightRule::Uniform, (1.0 + 2.0 * (TAU / n).cos()) / 3.0),
            (shapes::directed_ring(agents), WeightRule::Uniform, (PI / n).cos()),
            (shapes::path(agents), WeightRule::Metropolis, (1.0 + 2.0 * (PI / n).cos()) / 3.0),
            (shapes::star(agents), WeightRule::Metropolis, 1.0 - 1.0 / n),
            (shapes::star(agents), WeightRule::Uniform, 0.5),
        ];
        for (case, (links, rule, expected)) in cases.into_iter().enumerate() {
            let sigma = mixing(agents, links, rule).sigma();
            assert!((sigma - expected).abs() < 1e-10, "case {case}, {agents} agents: {sigma}");
        }
    }
    assert_eq!(mixing(5, shapes::complete(5), WeightRule::Uniform).sigma(), 0.0);
    assert!((mixing(16, shapes::exponential(16), WeightRule::Uniform).sigma() - 0.6).abs() < 1e-12);
}

#[test]
fn sigma_matches_the_reference_fixture() {
    let directed = [shapes::directed_ring(5), vec![Link::new(0, 2)]].concat();
    let undirected = directed.iter().flat_map(|link| link.both_ways()).collect();
    assert!((mixing(5, undirected, WeightRule::Metropolis).sigma() - 0.654_508).abs() < 1e-6);
    assert!((mixing(5, directed, WeightRule::Uniform).sigma() - 0.736_032).abs() < 1e-6);
}

#[test]
fn a_large_directed_graph_gets_a_close_estimate() {
    // A directed ring in shuffled order, which hides that it is one.
    let links =
        (0..101_usize).map(|at| Link::new(at.pow(3) % 101, (at + 1).pow(3) % 101)).collect();
    let gap = 1.0 - mixing(101, links, WeightRule::Uniform).sigma();
    assert!((gap / (1.0 - (PI / 101.0).cos()) - 1.0).abs() < 0.01);
}

#[test]
fn a_graph_in_pieces_does_not_mix_but_gives_usable_defaults() {
    let pieces = mixing(5, shapes::ring(4), WeightRule::Uniform);
    assert_eq!(pieces.sigma(), 1.0);
    assert!((pieces.working_sigma() - 1.0 / 3.0).abs() < 1e-12);
    assert_eq!(mixing(2, vec![Link::new(0, 1)], WeightRule::Uniform).sigma(), 1.0);
}

#[test]
fn shapes_have_the_right_number_of_links() {
    let count = |agents, links| Graph::new(agents, (0..agents).collect(), links).links.len();
    assert_eq!(
        [count(1, shapes::ring(1)), count(2, shapes::ring(2)), count(12, shapes::grid(12))],
        [0, 2, 34]
    );
    let draw = |probability, directed| {
        shapes::random(200, probability, directed, &mut Stream::new(1, Purpose::Graph, &[]))
    };
    assert_eq!([count(200, draw(0.0, true)), count(200, draw(1.0, false))], [0, 39_800]);
    // Five standard deviations of the binomial count.
    assert!(count(200, draw(0.1, true)).abs_diff(3980) < 300);
    assert_eq!(count(4, shapes::geometric(&shapes::on_grid(4), 1.2)), 8);
}

#[test]
fn a_lost_message_is_held_or_skipped() {
    for (on_loss, without_message) in [(OnLoss::Hold, None), (OnLoss::Skip, Some(0.0))] {
        let faults = Faults { loss: 0.3, on_loss };
        let mut exchange =
            Exchange::new(mixing(2, vec![Link::new(0, 1)], WeightRule::Uniform), faults, 5);
        let (mut last_heard, mut lost) = (0.0, 0_u32);
        for round in 1..=2000 {
            let mut x = column(&[round as f64, 0.0]);
            exchange.begin_round(round);
            exchange.average(&mut x);
            if 2.0 * x[1] == round as f64 {
                last_heard = round as f64;
            } else {
                lost += 1;
                assert_eq!(2.0 * x[1], without_message.unwrap_or(last_heard));
            }
        }
        assert!(lost.abs_diff(600) < 100, "{lost} lost");
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn averaging_keeps_agreement_and_splitting_keeps_the_sum(agents in 1..12_usize, seed: u64, directed: bool, rule in 1..WeightRule::ALL.len()) {
        let mut stream = Stream::new(seed, Purpose::Graph, &[]);
        let mut links = shapes::random(agents, 0.4, directed, &mut stream);
        links.iter_mut().for_each(|link| link.weight = stream.between(0.01, 0.09));
        let mut exchange = Exchange::new(mixing(agents, links, WeightRule::ALL[rule].1), Faults::default(), 0);
        let (mut agreed, mut mass) = (column(&vec![3.0; agents]), column(&stream.normals(agents)));
        let total: f64 = mass.iter().sum();
        exchange.average(&mut agreed);
        exchange.split(&mut mass);
        prop_assert!(agreed.iter().all(|value| (value - 3.0).abs() < 1e-14));
        prop_assert!((mass.iter().sum::<f64>() - total).abs() < 1e-13);
    }
}
