"""The states that a search holds, and the requests that it makes about them.

A search knows a state by a *handle*: the address of a small record. There are two sorts.

A *ply* is a state on the current line of play. Its successors lie in the arena above it, and
further plies above those. To play another move from it, all above is dropped, by moving one
pointer. So memory stays flat, nothing is ever collected, and successors are built only once.

A *kept* state is a deep copy, made when a search puts a state in an array. It remembers the ply
that it was copied from, and while that ply lasts its successors serve for the copy too.
"""

from ..words import BIG, DICT, FLOAT, ITEMS, NONE, SHAPE, TRUE, TUPLE, USED, Value
from .comparing import equal
from .copying import copy_between, copy_of
from .core import (
    CALL_BYTES,
    boolean,
    is_kind,
    is_object,
    kind_at,
    new,
    plain,
    require,
    size,
    tagged,
)
from .hashing import digest
from .leaves import write_leaves
from .machine import (
    below,
    bits_of,
    call,
    guarded,
    heap,
    inline,
    likely,
    move_words,
    reserve,
    stack_pointer,
    to_real,
    work,
    workspace_address,
)
from .sequences import items_of

# A handle's fields. Each state that is made gets a new ticket.
TO_MOVE, WORKSPACE, STATE, TICKET, PLY = range(5)
ROOM, KEPT_WORDS = 5, 6
TOP, MOVE, LISTED, SUCCESSORS, SENSIBLE, PLY_WORDS = range(5, 11)
"""LISTED is what `next_states` gave. The next two are each a pair: moves, and their states."""

PLY_BYTES, MOST_PLIES = 8 * PLY_WORDS, 4096
FUEL, STACK_BYTES, CHUNK_BYTES = 1 << 27, 200_000, 1 << 20
AS_KEY = 1
"""Added to a handle, to stand for the state's `key`."""

# The questions that are asked here. `questions.QUESTIONS` lists them first.
ASK_TO_MOVE, ASK_SUCCESSORS, ASK_SENSIBLE, ASK_PLAY, ASK_KEY = range(5)


@inline
def attempt(function: Value, a: Value, b: Value) -> Value:
    """Call compiled code, within the limits for one call. Returns 0 if it hands back."""
    room = work.arena_end - work.top
    work.fresh, work.limit = work.top, work.top + (room if room < CALL_BYTES else CALL_BYTES)
    work.fuel, work.stack_limit = FUEL, stack_pointer() - STACK_BYTES
    return guarded(function, a, b)


def run(function: int, a: int, b: int) -> int:
    return attempt(function, a, b)


@inline
def ask(question: int, state: Value, argument: Value) -> Value:
    """The rules' answer to a question: from compiled code, or else from Python."""
    work.calls += 1
    answer = attempt(heap[work.questions, question], state, argument)
    if likely(answer):
        return answer
    work.question = question
    return call(work.python, state, argument)


@inline
def tidy() -> None:
    work.top = heap[work.last, TOP]


def fail() -> int:
    work.failed = True
    return 0


def whole_of(answer: Value) -> int:
    answer = plain(answer) if answer else 0
    return answer >> 1 if answer & 1 else fail()


def ask_whole(handle: int, question: int, argument: int) -> int:
    answer = ask(question, heap[handle, STATE], tagged(argument))
    tidy()
    return answer >> 1 if answer & 1 else whole_of(answer)


@inline
def real_bits(answer: Value) -> int:
    tidy()
    if answer and is_kind(answer, FLOAT):
        return heap[answer, 1]
    return bits_of(to_real(answer >> 1 if answer & 1 else whole_of(answer)))


def ask_real(handle: int, question: int, argument: int) -> int:
    return real_bits(ask(question, heap[handle, STATE], tagged(argument)))


def ask_real_of_two(handle: int, question: int, other: int) -> int:
    return real_bits(ask(question, heap[handle, STATE], heap[other, STATE]))


def marked_digest(value: Value, _unused: int) -> int:
    work.digest = digest(value)
    return TRUE


def ask_digest(handle: int, question: int, _unused: int) -> int:
    answer = ask(question, heap[handle, STATE], NONE) if question else heap[handle, STATE]
    is_known = answer and attempt(marked_digest, answer, 0)
    tidy()
    return work.digest if is_known else fail()


def ask_leaves(handle: int, question: int, leaves: int) -> int:
    """Write the leaves of an answer at an address, and count them."""
    answer = ask(question, heap[handle, STATE], NONE)
    is_known = answer and attempt(write_leaves, answer, leaves)
    tidy()
    return work.digest if is_known else fail()


def digest_of(handle: int, _unused: int, _also_unused: int) -> int:
    return ask_digest(handle & -8, ASK_KEY if handle & AS_KEY else 0, 0)


def equality(a: Value, b: Value) -> Value:
    return boolean(equal(a, b))


def are_equal(handle: int, other: int, _unused: int) -> int:
    a, b = heap[handle & -8, STATE], heap[other & -8, STATE]
    if handle & AS_KEY:
        a, b = ask(ASK_KEY, a, NONE), ask(ASK_KEY, b, NONE)
    answer = attempt(equality, a, b) if a and b else 0
    tidy()
    return answer == TRUE if answer else fail()


@inline
def start_ply(ply: int, state: Value, ticket: int) -> None:
    heap[ply, WORKSPACE], heap[ply, STATE] = workspace_address(), state
    heap[ply, TICKET], heap[ply, PLY], heap[ply, TOP] = ticket, ply, work.top
    heap[ply, LISTED], heap[ply, SUCCESSORS], heap[ply, SENSIBLE] = 0, 0, 0
    work.last = ply


def start_path(handle: int) -> int:
    """Begin a new line of play, from a copy of a kept state."""
    work.top, ply = work.arena, work.path
    state = attempt(copy_of, heap[handle, STATE], 0)
    start_ply(ply, state if state else heap[handle, STATE], heap[handle, TICKET])
    heap[ply, TO_MOVE], heap[handle, PLY] = heap[handle, TO_MOVE], ply
    return ply


@inline
def ply_of(handle: int) -> int:
    ply = heap[handle, PLY]
    if likely(ply == handle):
        return ply
    if work.path <= ply <= work.last and heap[ply, TICKET] == heap[handle, TICKET]:
        # A depth-first search keeps its states, and can go deeper than a path has room for.
        is_deep = ply > work.path + PLY_BYTES * (MOST_PLIES // 4)
        if not (is_deep or heap[ply, TOP] > work.arena + 2 * CALL_BYTES):
            return ply
    return start_path(handle)


@inline
def listing(ply: int, field: int) -> Value:
    """A state's moves, or None if they are places; and their states, or None if not built yet."""
    if not heap[ply, field]:
        work.last = ply
        tidy()
        question = ASK_SUCCESSORS if field == SUCCESSORS else ASK_SENSIBLE
        heap[ply, field] = ask(question, heap[ply, STATE], NONE)
        heap[ply, TOP] = work.top
    return heap[ply, field]


def count_moves(handle: int, field: int, _unused: int) -> int:
    """Twice the number of moves, and 1 more if they are just the places from 0."""
    pair = listing(ply_of(handle), field)
    if not pair:
        return fail()
    return 2 * size(heap[pair, 2]) + 1 if heap[pair, 1] == NONE else 2 * size(heap[pair, 1])


def move_at(handle: int, field: int, place: int) -> int:
    pair = listing(ply_of(handle), field)
    if not pair:
        return fail()
    move = heap[heap[pair, 1], 1 + place]
    return move >> 1 if move & 1 else whole_of(move)


@inline
def mover_in(ply: int) -> int:
    """In a state of the same class as the start, `to_move` is most often a field to read."""
    state = heap[ply, STATE]
    if likely(is_object(state) and heap[state, 0] & SHAPE == work.state_shape):
        mover = heap[state, work.mover_word]
        if likely(mover & 1 and below((mover >> 1) + 1, work.players + 1)):
            return mover >> 1
    return ask_whole(ply, ASK_TO_MOVE, 0)


@inline
def place_of(move: int, moves: Value) -> int:
    if moves == NONE:
        return move
    for place in range(size(moves)):
        if heap[moves, 1 + place] == tagged(move):
            return place
    return -1


def play(handle: int, move: int, builds_all: bool) -> int:
    ply = ply_of(handle)
    child = ply + PLY_BYTES
    if child <= work.last and heap[child, MOVE] == move:
        return child
    pair = listing(ply, SUCCESSORS) if builds_all else 0
    work.last = ply
    tidy()
    if not builds_all:
        state = ask(ASK_PLAY, heap[ply, STATE], tagged(move))
    elif pair:
        place = place_of(move, heap[pair, 1])
        state = heap[items_of(heap[pair, 2]), place] if below(place, size(heap[pair, 2])) else 0
    else:
        state = 0
    if not state or child == work.path + PLY_BYTES * MOST_PLIES:
        return fail()
    work.ticket += 1
    start_ply(child, state, work.ticket)
    heap[child, MOVE], heap[child, TO_MOVE] = move, mover_in(child)
    return child


def keep(handle: int, old: int, _unused: int) -> int:
    """A lasting copy of a state. It takes the place of an old one, if there is room in that."""
    if handle == old:
        return old
    work.fuel, work.stack_limit = FUEL, stack_pointer() - STACK_BYTES
    state, kept, wanted = heap[handle, STATE], old, CHUNK_BYTES
    copy = copy_between(state, old + 8 * KEPT_WORDS, old + heap[old, ROOM], 0) if old else 0
    while not copy:
        kept = work.store
        if kept + 8 * KEPT_WORDS <= work.store_end:
            copy = copy_between(state, kept + 8 * KEPT_WORDS, work.store_end, 0)
        if copy:
            room = (work.copy_end - kept) * (2 if old else 1)  # One that has grown may grow again.
            heap[kept, ROOM] = room if room < work.store_end - kept else work.store_end - kept
            work.store += heap[kept, ROOM]
        elif wanted > CALL_BYTES or not add_chunk(wanted):
            return fail()
        wanted *= 8
    move_words(kept, handle, ROOM)
    heap[kept, STATE], heap[kept, WORKSPACE] = copy, workspace_address()
    return kept


def add_chunk(size_in_bytes: int) -> bool:
    """Get more memory for kept states. Each chunk points to the one before, for Python to free."""
    chunk = reserve(size_in_bytes)
    if chunk:
        heap[chunk, 0], work.chunks = work.chunks, chunk
        work.store, work.store_end = chunk + 8, chunk + size_in_bytes
    return chunk != 0


def moves_and_states(table: Value) -> Value:
    """A dict from `next_states`, as a `listing`. Its keys are the moves if all are integers."""
    keys, states = new(TUPLE, size(table), size(table)), new(TUPLE, size(table), size(table))
    count, are_moves = 0, 1
    for number in range(heap[table, USED]):
        entry = heap[table, ITEMS] + 24 * number
        if heap[entry, 0]:
            count, are_moves = count + 1, are_moves & heap[entry, 0]
            heap[keys, count], heap[states, count] = heap[entry, 0], heap[entry, 1]
            require(not is_kind(heap[entry, 0], BIG))
    pair = new(TUPLE, 2, 2)
    heap[pair, 1], heap[pair, 2] = keys if are_moves else NONE, states
    return pair


def listed_before(state: Value) -> Value:
    """What `next_states` gave for this very state, if it is near the end of the path; or None."""
    for back in range(2):
        ply = work.last - PLY_BYTES * back
        if ply >= work.path and heap[ply, STATE] == state and heap[ply, LISTED]:
            return heap[ply, LISTED]
    return NONE


def note_listed(state: Value, listed: Value) -> None:
    """Keep what `next_states` gave to the rules themselves, since the search will want it too."""
    if heap[work.last, STATE] == state and is_object(listed) and kind_at(listed) <= DICT:
        heap[work.last, LISTED], heap[work.last, TOP] = listed, work.top


REQUESTS = (
    ask_whole,
    ask_real,
    ask_real_of_two,
    ask_digest,
    digest_of,
    are_equal,
    count_moves,
    move_at,
    play,
    keep,
    ask_leaves,
)
"""What a compiled search calls. Each takes a handle and two numbers."""
