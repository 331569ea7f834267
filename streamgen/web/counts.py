"""Running a count, whose terms so far are an answer however it ends."""

from collections.abc import Callable, Iterator

from streamgen.web.lines import Send
from streamgen.web.parameters import Json
from streamgen.web.pools import Pools
from streamgen.web.replies import RefusedError
from streamgen.web.workers import DiedError


async def run_count(
    pools: Pools, job: Callable[[], Iterator[Json]], seconds: float, send: Send
) -> Json:
    """Send the job's items as they come, and return the fields that say how it ended."""

    def take(item: Json) -> None:
        if "refused" not in item:
            send(item)

    try:
        items, timed_out = await pools.for_counting(seconds).run(job, seconds=seconds, take=take)
    except DiedError as error:
        if not counted_in(error.items):
            raise
        return {"timed_out": True, "out_of_memory": True}
    if not items:
        raise unread(seconds)
    return {"timed_out": True} | items[-1] if "refused" in items[-1] else {"timed_out": timed_out}


def counted_in(items: list[Json]) -> list[str | list[str]]:
    """The terms or the rows among a job's items."""
    return [item[kind] for item in items for kind in ("term", "row") if kind in item]


def unread(seconds: float) -> RefusedError:
    return RefusedError(422, f"reading the definition took over {seconds} s")
