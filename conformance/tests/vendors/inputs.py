"""What the property tests draw from: Unicode, empty text, and the marks that encoders disagree on."""

import string

from hypothesis import strategies as st

AWKWARD = " +%&=/?#~*'()!:@,;.-_\"\\aZ09éß€😀"

text = st.text(st.characters(codec="utf-8"), max_size=40) | st.text(AWKWARD + "\r\n\0", max_size=12)
secrets = st.text(st.characters(codec="utf-8"), min_size=1, max_size=80).filter(str.strip)
words = st.text(string.ascii_letters + string.digits, min_size=1, max_size=12)
times = st.integers(1_000_000_000, 4_000_000_000)
methods = st.sampled_from(["GET", "PUT", "POST", "DELETE"])

names = st.text(AWKWARD, min_size=1, max_size=4)
values = st.text(AWKWARD, max_size=8)
fields = st.dictionaries(names, values, max_size=4)
repeated_fields = st.dictionaries(names, st.lists(values, min_size=1, max_size=3), max_size=4)
paths = st.lists(values | st.sampled_from([".", "..", ""]), max_size=5).map(lambda parts: "/" + "/".join(parts))


def headers(prefix):
    """Headers whose names differ in more than case, with blanks inside their values."""
    name = st.text("abXY_-1", min_size=1, max_size=4).map(lambda rest: prefix + rest)
    value = st.text('ab  ,;:="/', min_size=1, max_size=10).map(str.strip).filter(bool)
    return st.lists(st.tuples(name, value), max_size=3, unique_by=lambda pair: pair[0].lower()).map(dict)
