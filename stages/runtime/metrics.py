"""The Prometheus metrics. Totals are read from the store, so they carry on across restarts."""

import math
import shutil
from collections import Counter
from collections.abc import Iterator, Mapping
from types import SimpleNamespace

from prometheus_client import ProcessCollector, generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric

from stages.runtime.health import Health
from stages.runtime.ledger import Ledger
from store.queries.summary import summarise


def render(health: Health, ledger: Ledger) -> bytes:
    """Write the daemon's metrics and those of its process in Prometheus's text format."""
    metrics = [*_collect(health, ledger), *ProcessCollector(registry=None).collect()]
    return generate_latest(SimpleNamespace(collect=lambda: metrics))


def _collect(health: Health, ledger: Ledger) -> Iterator[Metric]:
    summary, status = ledger.read(summarise), ledger.status()
    for name, meaning in (("sequences", "Sequences found"), ("events", "Events logged")):
        yield CounterMetricFamily(f"streamgen_{name}", meaning, summary[name])
    for name, meaning, value in (
        ("products", "Sequences that are products of two others", summary["products"]),
        ("timeouts", "Sentences set aside", summary["timeouts"]),
        ("layer", "The layer being refined", summary["refining_layer"]),
        ("checkpoint_timestamp_seconds", "The last commit", summary["checkpoint"]),
        ("store_bytes", "The size of the data file", status["bytes_on_disk"]),
        ("store_max_bytes", "The --max-size", status["max_size"] or math.inf),
        ("free_bytes", "Free space beside the store", shutil.disk_usage(ledger.path).free),
        ("mining", "1 until the search ends", health.is_mining),
        ("paused", "1 at --max-size, or while the disk is too full", bool(status["paused"])),
        ("healthy", "0 while a stage is stuck", not health.problems()),
    ):
        yield GaugeMetricFamily(f"streamgen_{name}", meaning, value)

    fates: Counter[str] = Counter()
    for layer in (each for family in summary["families"] for each in family["layers"]):
        fates.update({name: layer[name] for name in ("generated", "counted")})
        fates.update({name: sum(layer[name].values()) for name in ("deleted", "hidden")})
    seconds, lost = health.job_seconds.copy(), health.lost_jobs.copy()
    yield _by("fate", CounterMetricFamily, "sentences", "Sentences so far", fates)
    found = {family["name"]: family["sequences"] for family in summary["families"]}
    yield _by("family", GaugeMetricFamily, "family_sequences", "Sequences defined", found)
    yield _by("stage", GaugeMetricFamily, "backlog", "Items waiting", summary["backlog"])
    yield _by("stage", CounterMetricFamily, "job_seconds", "Time waited for jobs", seconds)
    yield _by("stage", CounterMetricFamily, "lost_jobs", "Jobs whose worker died", lost)


def _by(
    label: str,
    kind: type[CounterMetricFamily | GaugeMetricFamily],
    name: str,
    meaning: str,
    values: Mapping[str, float],
) -> Metric:
    family = kind(f"streamgen_{name}", meaning, labels=[label])
    for key, value in values.items():
        family.add_metric([key], value)
    return family
