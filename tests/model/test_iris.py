from wemi.model.iris import bnf_ark, is_ppn, segment


def test_check_characters():
    assert bnf_ark("12127997").endswith("ark:/12148/cb12127997d")
    assert is_ppn("15601145X")
    assert not is_ppn("156011451")


def test_segments_are_no_relative_steps():
    assert [segment(text) for text in ("..", "a.b", "é/")] == ["%2E%2E", "a.b", "%C3%A9%2F"]
