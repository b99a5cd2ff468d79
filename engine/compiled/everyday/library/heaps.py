"""`bisect` and `heapq`."""

import bisect
import heapq
from typing import Any

from ....primitives.memory import not_inlined
from .catalogue import assured, stands_for


@stands_for(bisect.bisect_left)
def bisect_left(items: Any, item: Any, /) -> int:
    low, high = 0, len(items)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if items[middle] < item else (low, middle)
    return low


@stands_for(bisect.bisect_right)
def bisect_right(items: Any, item: Any, /) -> int:
    low, high = 0, len(items)
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if item < items[middle] else (middle + 1, high)
    return low


@stands_for(bisect.insort_left)
def insort_left(items: Any, item: Any, /) -> None:
    items.insert(bisect_left(items, item), item)


@stands_for(bisect.insort_right)
def insort_right(items: Any, item: Any, /) -> None:
    items.insert(bisect_right(items, item), item)


@stands_for(heapq.nsmallest)
def nsmallest(n: int, iterable: Any, key: Any = None) -> list[Any]:
    return sorted(iterable, key=key)[: max(n, 0)]


@stands_for(heapq.nlargest)
def nlargest(n: int, iterable: Any, key: Any = None) -> list[Any]:
    return sorted(iterable, key=key, reverse=True)[: max(n, 0)]


@stands_for(heapq.heappush)
@not_inlined
def heappush(heap: list[Any], item: Any, /) -> None:
    assured(type(heap) is list)
    heap.append(item)
    rise(heap, item, len(heap) - 1, 0)


@stands_for(heapq.heappop)
@not_inlined
def heappop(heap: list[Any], /) -> Any:
    assured(type(heap) is list)
    last = heap.pop()
    if not heap:
        return last
    least = heap[0]
    sink(heap, last, 0)
    return least


@stands_for(heapq.heapreplace)
def heapreplace(heap: list[Any], item: Any, /) -> Any:
    assured(type(heap) is list)
    least = heap[0]
    sink(heap, item, 0)
    return least


@stands_for(heapq.heappushpop)
def heappushpop(heap: list[Any], item: Any, /) -> Any:
    return heapreplace(heap, item) if heap and heap[0] < item else item


@stands_for(heapq.heapify)
@not_inlined
def heapify(heap: list[Any], /) -> None:
    assured(type(heap) is list)
    for top in range(len(heap) // 2 - 1, -1, -1):
        sink(heap, heap[top], top)


def sink(heap: list[Any], item: Any, top: int) -> None:
    """The gap sinks to a leaf, as in Python's own heap, so that ties fall alike."""
    gap = top
    while (child := 2 * gap + 1) < len(heap):
        child += child + 1 < len(heap) and not heap[child] < heap[child + 1]
        heap[gap], gap = heap[child], child
    rise(heap, item, gap, top)


def rise(heap: list[Any], item: Any, gap: int, top: int) -> None:
    while gap > top and item < heap[(gap - 1) // 2]:
        heap[gap], gap = heap[(gap - 1) // 2], (gap - 1) // 2
    heap[gap] = item
