"""A game as HTML for a notebook: its position, and a slider through the positions before it.

Notebooks differ in how they run scripts, so there is only a handler on the slider. Where even that
is not allowed, the last position still shows.
"""

import html
import json
import sys
from collections.abc import Sequence
from typing import Any

from ..game import Game
from ..pictures.pool import UNPOOL, Pool
from ..pictures.svg import svg_of
from ..scene import Scene
from ..words import printable
from . import scene_of, text_of

_SHOW = (
    "const box = this.closest('.plyground-game');"
    "const [pool, frames] = box.film ??= JSON.parse(box.dataset.film);"
    f"{UNPOOL} const [picture, words] = frames[this.value], board = box.querySelector('svg');"
    "if (board) board.innerHTML = picture ? svg(picture[1]) : '';"
    "if (board && picture) board.setAttribute('viewBox', picture[0]);"
    "box.querySelector('.words').textContent = words;"
)
_STEP = "const s = this.parentNode.firstChild; s.value = +s.value + {}; s.oninput();"


def frame_of(game: Game[Any], state: Any, pool: Pool) -> tuple[tuple[str, int] | None, str]:
    """A position's picture in a pool, and the words that go under it."""
    scene = scene_of(game, state)
    points = zip(game.players, game.points(state) or (), strict=False)
    lines = [" · ".join(f"{player} {score}" for player, score in points)]
    if scene:
        ticks = {True: "✓", False: "✗", None: "·"}
        lines += [f"{ticks[c.is_met]} {c.text}  {c.detail}".strip() for c in scene.clues]
    lines += scene.notes if scene else [text_of(game, state)]
    return scene and pool.picture(scene), printable("\n".join(filter(None, lines)))


def as_html(game: Game[Any], states: Sequence[Any], captions: Sequence[str]) -> str:
    pool, frames = Pool(), []
    for state, caption in zip(states, captions, strict=True):
        picture, words = frame_of(game, state, pool)
        frames.append((picture, f"{printable(caption)}\n{words}".strip()))
    scene, last = scene_of(game, states[-1]), len(states) - 1
    film = controls = ""
    if last:
        film = f' data-film="{html.escape(json.dumps([pool.take(), frames]))}"'
        controls = (
            f'<div style="display:flex;gap:.4em;margin-top:.5em"><input type="range" max="{last}" '
            f'value="{last}" aria-label="Move" style="width:15em" oninput="{html.escape(_SHOW)}">'
            f'<button aria-label="Back" onclick="{_STEP.format(-1)}">◀</button>'
            f'<button aria-label="Next" onclick="{_STEP.format(1)}">▶</button></div>'
        )
    return (
        f'<div class="plyground-game tex2jax_ignore mathjax_ignore"{film}>'
        f"{svg_of(scene) if scene else ''}{controls}"
        '<div class="words" style="white-space:pre-wrap;margin-top:.4em">'
        f"{html.escape(frames[-1][1])}</div></div>"
    )


def teach_ipython() -> None:
    """In a notebook, have a game show its start and a scene itself, with no method for that."""
    shell = getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()
    if shell:
        formatter = shell.display_formatter.formatters["text/html"]
        formatter.for_type(Game, lambda game: as_html(game, [game.start], [game.title]))
        formatter.for_type(Scene, svg_of)
