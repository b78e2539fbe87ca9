"""What a name says of a material, or of what an element is for. Patterns match folded text."""

import re
from functools import lru_cache

from ifc_mapping.reading.properties import folded
from renfort.building import Material


def _words(*stems: str, whole: str = "") -> re.Pattern[str]:
    """Stems match anywhere, as German and Chinese need; `whole` only between non-letters."""
    alone = [rf"(?<![a-z0-9])(?:{whole})(?![a-z0-9])"] if whole else []
    return re.compile("|".join([*stems, *alone]))


HARDWARE = _words(
    "faktor|formwork|shuttering|coffrage|encofrado|schalung|einbauteil|neopren|elastomer",
    whole=r"bearing pad|dummy|zero.?weight|embeds?|bolts?|spacers?|lifting anchor",
)
MASONRY = _words(
    "masonry|brick|brique|maconnerie|mauerwerk|ziegel|kalksand|parpaing|ladrillo|mamposteria",
    "alvenaria|tijolo|muratura|metselwerk|porenbeton|gasbeton|aerated|beton cellulaire|кирпич",
    "砖|砌|travertin|limestone|sandstone|naturstein",
    whole="blocks?|blockwork|blocs?|bloque|agglo|cmu|stone|pierre|granite?",
)
CONCRETE = _words(
    "concret|beton|hormig|calcestruzz|cemento armato|zelbet|бетон|混凝土|砼|コンクリ",
    folded("콘크리트"),
    r"(?<![a-z0-9])l?c ?\d\d ?[/-] ?\d{2,3}(?!\d)|(?<!\d)[2-8]\d00 ?psi",
    whole="rc|rcc|stb|cls|precast|c15|c25|c55|c60|c70|c80|ha-?[2-5][05]",
)
TIMBER = _words(
    "timber|wood|lumber|glulam|holz|madera|madeira|legno|lamelle.colle|drewno|дерев|木",
    whole="bois|hout|oak|pine|spruce|chene|sapin|clt|lvl|bsh|kvh|osb"
    r"|gl ?\d\d[hc]?|c(14|18|22|24|27)",
)
STEEL = _words(
    "steel|stahl|acier|acero|acciaio|staal|metal|сталь|钢|鋼|金属",
    whole=r"aco|stal|iron|[sq] ?(235|275|345|355|420|460)\w*|a(36|572|992)\w*|st ?(37|52)"
    r"|(ipe|ipn|he[abm]|upn|upe) ?\d+",
)
SCREED = _words("screed|estrich|mortar|mortier|mortel|mortero|argamassa|砂浆", whole="chape")
# What is laid on a structure, with a usual unit weight in kN/m³ (EN 1991-1-1 annex A, rounded up).
FINISHES = (
    (_words("luftschicht|lame d.air|空气", whole="air|void|cavity|luft"), 0.0),
    (
        _words("insulat|isola|damm|aisla|wool|laine|polystyr|隔热|保温", whole="eps|xps|pir|pur"),
        1.5,
    ),
    (SCREED, 23.0),
    (_words("plaster|gyps|gips|platre|putz|enduit|yeso|render|石膏"), 18.0),
    (_words("tuile|carrel|fliese|ceramic|slate|ardoise|瓦", whole="tiles?|teja"), 22.0),
    (_words("bitum|asphalt|membran|abdicht|etanch|roofing|沥青|防水"), 23.0),
    (_words("carpet|moquette|linoleum|vinyl|epox|plastic|rubber", whole="pvc"), 14.0),
    (_words("gravel|gravier|glass|verre|alumin", whole="sand|kies|glas|soil"), 25.0),
)
UNIT_WEIGHTS = {"steel": 78.5, "timber": 7.0, "masonry": 20.0}
CONCRETE_KN_M3 = 25.0

FOUNDATION = _words(
    "footing|foundation|fondation|fundament|fundacao|fondazion|fundering|cimenta|zapata|sapata",
    "pile.?cap|pfahl|semelle|bodenplatte|фундамент|基础|承台",
    whole="radier|raft|longrines?|pieux?|(ground|grade) beams?",
)
PILE = _words("pfahl", whole="(bored|driven|secant) piles?|pieux?|pilotes?")


@lru_cache(maxsize=4096)
def family(name: str) -> Material:
    text = folded(name)
    if HARDWARE.search(text):
        return "other"
    # "Concrete screed" is a finish and "concrete block" masonry; "Stahlbeton" is not steel.
    if SCREED.search(text):
        return "other"
    patterns: dict[Material, re.Pattern[str]] = {
        "masonry": MASONRY, "concrete": CONCRETE, "steel": STEEL, "timber": TIMBER,
    }  # fmt: skip
    found = next((key for key, pattern in patterns.items() if pattern.search(text)), None)
    if found == "concrete" or finish_weight(name) is None:
        return found or "unknown"
    return "other"


def finish_weight(name: str) -> float | None:
    return next((weight for words, weight in FINISHES if words.search(folded(name))), None)


def unit_weight(name: str) -> float:
    """In kN/m³. What is not recognised weighs as much as concrete."""
    kind = family(name)
    finish = finish_weight(name) if kind == "other" else None
    return UNIT_WEIGHTS.get(kind, CONCRETE_KN_M3) if finish is None else finish


@lru_cache(maxsize=4096)
def says(words: re.Pattern[str], *names: str) -> bool:
    return any(words.search(folded(name)) for name in names)
