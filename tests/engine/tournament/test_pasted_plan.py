from plyground.engine.tournament.planfile import read_plan


def test_a_plan_copied_from_a_web_page(tmp_path):
    text = (
        '```toml\ngame\u00a0= "tictactoe"\n[agents]\n"a\u00a0b"\u00a0= "random"\nc = "greedy"\n```'
    )
    (path := tmp_path / "plan.toml").write_text(text, "utf-8")
    assert read_plan(str(path)).plan.agents == {"a\u00a0b": "random", "c": "greedy"}
