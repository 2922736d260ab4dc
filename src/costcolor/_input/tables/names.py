"""The names that people give to columns. Every reader finds its header by this table."""

import re
from collections.abc import Sequence

from costcolor._model.text import simplified

# By role: a pattern for one word of a name.
_ROLES = {
    "price": r"costs?|\w*prices?|price\w+|tariff?s?|rates?|\w*preise?|\w*kosten|prix|precios?|pre[cç]o"
    r"|prezz[oi]|\w*prijs|\w*pris|\w*hinta|hind|cena|lb?mp|rrp|spp|mcp|smp|pun|pvpc|hoep",
    "currency": r"[€$£¥¢]|euros?|eur|usd|gbp|chf|dkk|nok|sek|pln|czk|huf|ron|bgn|aud|cad|nzd|jpy|inr|brl|zar"
    r"|cents?|ct|rp|pence|[öø]re|snt|kr|zł",
    "amount": r"values?|amount|total|wert|valor|valeur",
    "no price": r"zones?|areas?|regions?|nodes?|\w*id|code|index|rank|level|sequence|version|flag|status|type"
    r"|number|currency|units?|load|\w*demand|volumes?|quantity|energ(y|ie|[ií]a)|power|consumption|usage"
    r"|generation|last|\w*verbrauch|menge|[kmg]wh?|percent(age)?|%|tax|vat|exr|temperature|duration"
    r"|resolution|lat|lon|group",
    "time": r"slots?|hours?|hr|\w*times?|\w*stamp|periods?|interval|start\w*|begin|from|to|end|\w*date|day"
    r"|weekday|month|year|mtu|he|utc|millis|unix|stunde|\w*zeit|zeitraum|datum|tag|von|bis|heure|hora|fecha"
    r"|ora|data|uur",
    "slot name": r"slot\w*|name\w*|hour\w*|time\w*|period\w*|label\w*|start\w*|stunde\w*|zeit\w*|heure\w*",
    "summary": r"totals?|sum|summe|gesamt|subtotal|averages?|avg|mean|median|min|max|minimum|maximum"
    r"|\w*schnitt|mittel(wert)?|moyenne|media|promedio|gemiddelde|aggregates?|statistics|stats|summary",
    "block": r"peak|offpeak|base|baseload|peakload|blocks?|daily|weekly|monthly|low|high",
    "weight": r"(weight|duration|length|value|cost|gewicht|dauer)\w*",
    "color": r"colou?r",
    "round": r"slot|round|layer|farbe",
    "machine": r"nodes?|vertex|machines?|hosts?|servers?|bus|qubit|site|teams?|players?|endpoint|id|name"
    r"|label",
    "division": r"divisions?|div|groups?|pools?|league|conference|section|staffel|gruppe|liga",
    "wish": r"wish(es)?|choices?|preferences?|requests?|teachers?|wunsch|wünsche|picks?",
    "person": r"parents?|family|families|name|guardian|student|pupil|child|visitor|eltern|person",
}
_WORD = re.compile(r"(?i:[kmg]wh?r?(?![a-z]))|[A-Z]+(?![a-zß-ÿ])|[^\W\d_][^\W\d_A-Z]*|[€$£¥¢%]")

_GAME_PAIRS = [
    ("home", "away"),
    ("home", "visitor"),
    ("home", "visiting"),
    ("home", "guest"),
    ("heim", "gast"),
    ("local", "visitante"),
]
# Hardly anyone calls a pair of machines by these names.
_PLAIN_PAIRS = [
    ("source", "target"),
    ("from", "to"),
    ("u", "v"),
    *((first, second) for first in ("source", "src", "origin") for second in ("destination", "dest", "dst")),
    ("src", "tgt"),
    ("src", "target"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("parent", "child"),
    *((first, "teacher") for first in ("parent", "family", "student", "pupil")),
    ("eltern", "lehrer"),
    ("mentee", "mentor"),
    ("candidate", "interviewer"),
    ("buyer", "seller"),
    ("control", "target"),
    ("von", "nach"),
    ("quelle", "ziel"),
    ("source", "cible"),
    ("origen", "destino"),
    ("1", "2"),
    ("a", "b"),
]
# These are headers in some files and vertices in others.
_DOUBTFUL_PAIRS = [
    ("start", "end"),
    ("head", "tail"),
    ("white", "black"),
    ("left", "right"),
    ("source", "sink"),
]
_NOUN = "node|vertex|machine|host|server|bus|qubit|site|team|player|endpoint|id|name|label"
_NOUN += "|mannschaft|person|participant"
_NOUNS_AT_ENDS = re.compile(f"^(?:{_NOUN})+|(?:{_NOUN})+$")
_LONGEST = 200  # no name of a column is longer


def words(name: str) -> list[str]:
    """`SpotPriceEUR` and `spot_price (eur)` have the same."""
    return [word.casefold() for word in _WORD.findall(name[:_LONGEST])]


def is_role(word: str, *roles: str) -> bool:
    return any(re.fullmatch(_ROLES[role], word) for role in roles)


def has_role(name: str, *roles: str) -> bool:
    return any(is_role(word, *roles) for word in words(name))


def columns_named(names: Sequence[str], role: str) -> list[int]:
    """The columns whose whole name, but for a number at its end, has this role."""
    return [
        at for at, name in enumerate(names) if is_role(simplified(name[:_LONGEST]).rstrip("0123456789"), role)
    ]


def column_called(names: Sequence[str], wanted: str) -> int | None:
    """The one column that the user's name means, in the strictest spelling that finds it."""
    for spelling in (str.strip, str.casefold, simplified):
        spelled = [spelling(name) for name in names]
        if spelling(wanted) and spelled.count(spelling(wanted)) == 1:
            return spelled.index(spelling(wanted))
    return None


def columns_called(names: Sequence[str], wanted: Sequence[str]) -> tuple[int, int] | None:
    first, second = (column_called(names, name) for name in wanted)
    return None if first is None or second is None or first == second else (first, second)


def is_weight(name: str) -> bool:
    """Whether a user might expect this column or attribute to lengthen a task."""
    return bool(columns_named([name], "weight")) or simplified(name) in ("w", "time")


def is_our_output(names: Sequence[str]) -> bool:
    ending = " ".join(simplified(name).rstrip("0123456789") for name in names[-6:])
    return bool(re.search(r" color( slot)? cost( start end)?( place)?$", f" {ending}"))


def are_opponents(first: str, second: str) -> bool:
    """Whether ends with these names play each other, so that the two directions are two games."""
    plain = [simplified(first), simplified(second)]
    stems = {_NOUNS_AT_ENDS.sub("", name) for name in plain}
    is_side = all(re.search("team|player|mannschaft", name) for name in plain)
    return is_side or any(stems == set(pair) for pair in [*_GAME_PAIRS, ("white", "black")])


def end_columns(names: Sequence[str], *, doubtful: bool = True) -> tuple[int, int] | None:
    """The columns of the two ends, if the names are known: `Source`, `from_node` and `Host A` all are."""
    plain = [simplified(name[:_LONGEST]) for name in names]
    stems = [_NOUNS_AT_ENDS.sub("", name) for name in plain]
    numbered_pairs = [("1", "2"), ("a", "b")]
    # Beside opponents, From and To are times.
    sides = [
        (noun + first, noun + second)
        for noun in ("team", "player", "person", "participant")
        for first, second in numbered_pairs
    ]
    for pair in (
        [*_GAME_PAIRS, *sides, ("bus0", "bus1")] * doubtful + _PLAIN_PAIRS + _DOUBTFUL_PAIRS * doubtful
    ):
        numbered = pair in numbered_pairs
        if numbered and not doubtful:
            continue  # `host1 host2` is as likely an edge
        for spelling in (stems,) if numbered else (plain, stems):
            if all(spelling.count(word) == 1 for word in pair):
                first, second = map(spelling.index, pair)
                if not numbered or plain[first] != stems[first]:
                    return first, second
    return None
