//! Every subject under Criterion, for tuning one against its saved baseline.

mod subjects;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use std::time::Duration;

fn every_subject(criterion: &mut Criterion) {
    for mut subject in subjects::all() {
        let (group, rest) = subject.name.split_once('/').unwrap();
        let mut group = criterion.benchmark_group(group);
        if let Some(bytes) = subject.bytes {
            group.throughput(Throughput::BytesDecimal(bytes));
        }
        group
            .sample_size(20)
            .warm_up_time(Duration::from_millis(300))
            .measurement_time(Duration::from_secs(2));
        group.bench_function(rest, |bencher| bencher.iter(&mut subject.step));
    }
}

criterion_group!(benches, every_subject);
criterion_main!(benches);
