"""What the analysis has to say of one member, in English and French."""

from renfort.notes import Phrase

# Reasons

FLOATING = Phrase(
    "floating",
    "It is floating: nothing joins it to the ground. Close the gap in the model, or state what "
    "holds it: `load_bearing = true` for a wall, `base` for a column, or `on_ground = true`.",
    "L'élément est flottant : rien ne le relie au sol. Comblez le vide dans la maquette, ou "
    "indiquez ce qui le porte : `load_bearing = true` pour un mur, `base` pour un poteau, ou "
    "`on_ground = true`.",
)
ENDS_IN_THE_AIR = Phrase(
    "floating",
    "It is floating: its foot ends in the air. Bring it down to its support in the model, or state "
    '`base = "fixed"` or `"pinned"` if it stands on a footing.',
    "Le poteau est flottant : son pied ne repose sur rien. Prolongez-le jusqu'à son appui dans la "
    'maquette, ou indiquez `base = "fixed"` ou `"pinned"` s\'il repose sur une semelle.',
)
RESTS_ON_FLOATING = Phrase(
    "depends_on_floating",
    "It rests on {other}, which is floating. Give that column its support.",
    "L'élément repose sur {other}, qui est flottant. Donnez un appui à ce poteau.",
)
MISSES_LOAD = Phrase(
    "depends_on_floating",
    "It would carry {other}, which is floating close by. Close the gap in the model.",
    "L'élément porterait {other}, qui flotte à proximité immédiate. Comblez le vide dans la "
    "maquette.",
)
MECHANISM = Phrase(
    "mechanism",
    "It is part of a mechanism: it moves freely under load. Check its supports, `ends` and `base`.",
    "L'élément fait partie d'un mécanisme : il se déplace librement sous charge. Vérifiez ses "
    "appuis, `ends` et `base`.",
)
TOUCHES_MECHANISM = Phrase(
    "depends_on_mechanism",
    "It is joined to a mechanism, so its forces are not known. The warnings name the mechanism.",
    "L'élément est lié à un mécanisme : ses efforts ne sont pas connus. Les avertissements "
    "désignent ce mécanisme.",
)
FREE_TO_SWAY = Phrase(
    "mechanism",
    "It is part of a sway mechanism: nothing in the model stops it from falling sideways. Check "
    "`ends` and `base`, or state `braced = true` for the columns if something else holds them.",
    "L'élément fait partie d'un mécanisme : rien dans la maquette ne le retient latéralement. "
    "Vérifiez `ends` et `base`, ou indiquez `braced = true` pour les poteaux s'ils sont "
    "contreventés par ailleurs.",
)
NO_EQUILIBRIUM = Phrase(
    "no_equilibrium",
    'The reactions do not balance the case "{case}", so no force is trusted. Look for a mechanism, '
    "or give the forces as a table.",
    "Les réactions n'équilibrent pas le cas « {case} » : aucun effort n'est fiable. Cherchez un "
    "mécanisme, ou fournissez les efforts dans un tableau.",
)
SHAPE_NOT_ANALYSED = Phrase(
    "shape_not_analysed",
    "Its shape is neither a straight member nor a flat plate, so only its weight is counted.",
    "Sa forme n'est ni une barre droite ni une plaque plane : seul son poids est compté.",
)
TOUCHES_UNREAD = Phrase(
    "depends_on_unread",
    "It touches {other}, whose shape could not be analysed, so its forces are not known. Export "
    "that element as a plain solid, or give the forces as a table.",
    "L'élément touche {other}, dont la forme n'a pu être analysée : ses efforts sont inconnus. "
    "Réexportez celui-ci en solide simple, ou fournissez les efforts dans un tableau.",
)
MISSES_UNREAD = Phrase(
    "depends_on_unread",
    "It may carry {other}, whose shape could not be read, so its load is not known. Export that "
    "slab again, or give the forces as a table.",
    "L'élément porte peut-être {other}, dont la forme n'a pu être lue : sa charge est inconnue. "
    "Réexportez cette dalle, ou fournissez les efforts dans un tableau.",
)
STOPS_SHORT = Phrase(
    "gap_not_joined",
    "{one} stops short of {other}, by too much to be joined, so the forces here are not known. "
    "Close the gap in the model, or give the forces as a table.",
    "{one} s'arrête trop loin de {other} pour lui être lié : les efforts sont ici inconnus. "
    "Comblez le vide dans la maquette, ou fournissez les efforts dans un tableau.",
)
TOO_SMALL = Phrase(
    "too_small",
    "It is no larger than the joint that it lies in, so only its weight is counted.",
    "L'élément n'est pas plus grand que le nœud où il se trouve : seul son poids est compté.",
)
DUPLICATE = Phrase(
    "duplicate",
    "It lies inside {other} and is left out. Remove one of the two from the model.",
    "L'élément est contenu dans {other} et n'est pas pris en compte. Supprimez l'un des deux.",
)
LIES_ON_SLAB = Phrase(
    "lies_on_slab",
    "It lies flat against {other}, which is taken to carry it. Only its weight is counted.",
    "L'élément est accolé à {other}, qui est supposé le porter. Seul son poids est compté.",
)
WRONG_WAY = Phrase(
    "orientation",
    "It does not lie as its class suggests (an upright beam or slab, a flat column). Export it in "
    "the class that suits it.",
    "Son orientation ne correspond pas à sa classe (poutre ou dalle verticale, poteau couché). "
    "Réexportez-le dans la classe qui convient.",
)
NOT_IN_MODEL = Phrase(
    "not_in_analysis_model",
    "The file's analysis model leaves it out. Add it there, or give its forces as a table.",
    "Le modèle de calcul du fichier ne le contient pas. Ajoutez-l'y, ou fournissez ses efforts "
    "dans un tableau.",
)
NO_FORCES = Phrase(
    "no_forces",
    "The analysis gives it no forces. Give them as a table, with `forces`.",
    "Le calcul ne lui donne aucun effort. Fournissez-les dans un tableau, avec `forces`.",
)
ANALYSIS_FAILED = Phrase(
    "analysis_failed",
    "Its forces could not be worked out ({cause}). Give them as a table, with `forces`.",
    "Ses efforts n'ont pu être calculés ({cause}). Fournissez-les dans un tableau, avec `forces`.",
)
TABLE_LACKS_CASE = Phrase(
    "table_lacks_case",
    'The force table has no rows for it under the case "{case}". Add them, even if they are 0.',
    "Le tableau d'efforts ne donne rien pour lui dans le cas « {case} ». Complétez-le, par 0 s'il "
    "n'y a pas d'effort.",
)
TABLE_LACKS_ULTIMATE = Phrase(
    "table_lacks_ultimate",
    "The force table has no ultimate combination for it. Add one, or give its load cases.",
    "Le tableau d'efforts ne donne pour lui aucune combinaison à l'ELU. Ajoutez-en une, ou donnez "
    "ses cas de charge.",
)
TABLE_LACKS_DIRECTION = Phrase(
    "table_lacks_direction",
    "The force table has no rows for it along {direction}, so only the analysis can give those "
    "forces. Add the rows, or state `one_way`.",
    "Le tableau d'efforts ne donne rien pour lui selon {direction} : seul le calcul peut fournir "
    "ces efforts. Complétez le tableau, ou indiquez `one_way`.",
)
LOOSE_CODES = (FLOATING.code, MECHANISM.code)

# Assumptions on one member

BEAM_RELEASED = Phrase(
    "end_released",
    "Where no top bars are known to be anchored over a support, the beam is hinged there and its "
    "span takes the larger moment. Cracks may open over that support.",
    "Là où aucune armature supérieure ancrée n'est connue sur appui, la poutre y est articulée et "
    "la travée reprend un moment plus fort. Des fissures peuvent s'ouvrir sur cet appui.",
)
NEIGHBOUR_WEAK = Phrase(
    "neighbour_too_weak",
    "Its span relies on a support moment that the top bars of {other} cannot take. The verdict "
    'holds once that beam is strengthened; otherwise state `ends = "pinned"`.',
    "Sa travée compte sur un moment d'appui que les armatures supérieures de {other} ne peuvent "
    "reprendre. Le verdict vaut une fois cette poutre renforcée ; sinon, indiquez "
    '`ends = "pinned"`.',
)
BARS_END_WITH_BEAM = Phrase(
    "anchorage_not_modelled",
    "The beam and all its bars stop at the face of a support, so the model does not show how they "
    "are anchored. Model them into the support, or state `bottom` and `top` in an override: stated "
    "bars are taken as anchored.",
    "La poutre et toutes ses barres s'arrêtent au nu d'un appui : la maquette ne montre pas leur "
    "ancrage. Prolongez-les dans l'appui, ou indiquez `bottom` et `top` dans un bloc `override` : "
    "les barres ainsi déclarées sont supposées ancrées.",
)
SLAB_RELEASED = Phrase(
    "edge_released",
    "Where no top bars are known over a line of support, the slab is hinged there and its span "
    "takes the larger moment. Cracks may open along that line.",
    "Là où aucune armature supérieure n'est connue sur une ligne d'appui, la dalle y est articulée "
    "et la travée reprend un moment plus fort. Des fissures peuvent s'ouvrir sur cette ligne.",
)
SLAB_AS_STRIPS = Phrase(
    "no_corner_restraint",
    "With no top bars, the slab's corners are not held down: it carries its load by bending in two "
    "directions alone, without twisting.",
    "Faute d'armatures supérieures, les angles de la dalle ne sont pas retenus : elle porte par "
    "flexion dans deux directions, sans torsion.",
)
WALL_PROPS_NOTHING = Phrase(
    "wall_not_bearing",
    "A wall under it is not known to be load-bearing, so it gives no support. If it does, state "
    "`load_bearing = true` for that wall.",
    "Un mur situé dessous n'est pas déclaré porteur : il ne sert pas d'appui. S'il l'est, indiquez "
    "`load_bearing = true` pour ce mur.",
)
LOAD_ON_BEAM_TOPS = Phrase(
    "load_to_beam_axes",
    "It is drawn between its beams, whose tops are part of the floor. Its area loads are extended "
    "to the axes of those beams.",
    "La dalle est dessinée entre ses poutres, dont le dessus fait partie du plancher. Ses charges "
    "surfaciques sont prolongées jusqu'à l'axe de ces poutres.",
)
NEAR_SHAPELESS = Phrase(
    "unread_neighbour",
    "{other}, in the same storey, has no readable shape. It is taken to put no load on this one.",
    "{other}, au même étage, n'a pas de forme lisible. Il est supposé ne pas charger cet élément.",
)
NEIGHBOUR_UNKNOWN = Phrase(
    "continuity_assumed",
    "It is taken as continuous with a beam whose bars are not known. If that beam has no top bars "
    'over the support, state `ends = "pinned"`.',
    "La poutre est supposée continue avec une autre, dont les armatures sont inconnues. Si elle "
    'n\'a pas de chapeaux, indiquez `ends = "pinned"`.',
)
WEAK_END = Phrase(
    "end_relieved",
    "The top bars at an end support are too weak for the elastic moment. The excess is released "
    'and added to the span. State `ends = "fixed"` to keep the whole restraint.',
    "Les armatures supérieures d'un appui de rive ne suffisent pas pour le moment élastique. "
    'L\'excédent est reporté en travée. Indiquez `ends = "fixed"` pour garder tout '
    "l'encastrement.",
)
REDISTRIBUTED = Phrase(
    "redistribution",
    "Up to {share} % of the ultimate support moments is moved into the spans: {wanted} % was asked "
    "for, within the limits of EN 1992-1-1 5.5.",
    "Jusqu'à {share} % des moments ultimes sur appuis sont reportés en travée : {wanted} % étaient "
    "demandés, dans les limites de l'EN 1992-1-1 5.5.",
)
FLANGE = Phrase(
    "flange",
    "The slab is taken as cast with the beam and acts as its flange (EN 1992-1-1 5.3.2.1); the "
    "moment includes the flange's share.",
    "La dalle est supposée coulée avec la poutre et lui sert de table (EN 1992-1-1 5.3.2.1) ; le "
    "moment comprend la part de la table.",
)
TOP_BARS_IN_SLAB = Phrase(
    "top_bars_in_slab",
    "The beam is drawn {rise:.0f} mm short of the slab's top. It is taken as cast with the slab, "
    "so its `top` bars lie under the slab's top face. If they lie lower, model them.",
    "La poutre s'arrête {rise:.0f} mm sous le dessus de la dalle. Elle est supposée coulée avec "
    "celle-ci : ses aciers `top` sont placés sous la face supérieure de la dalle. S'ils sont plus "
    "bas, modélisez-les.",
)
TOP_BARS_IN_DOUBT = Phrase(
    "top_bars_depth_unknown",
    "The beam stops under the slab's top and may have been cast apart. Its `top` bars are taken to "
    "lie within it in hogging, and are not counted in sagging. If they lie in the slab, model "
    "them, or draw the beam up to the slab's top.",
    "La poutre s'arrête sous le dessus de la dalle et a pu être coulée à part. Ses aciers `top` "
    "sont supposés situés dans la poutre sous moment négatif, et négligés sous moment positif. "
    "S'ils sont dans la dalle, modélisez-les ou dessinez la poutre jusqu'au niveau du plancher.",
)
USUAL_CURTAILMENT = Phrase(
    "usual_curtailment",
    "Steel stated over the supports is taken to reach a quarter of the clear span; added span "
    "bars, to stop a tenth of it from the supports.",
    "Les aciers indiqués sur appuis sont supposés régner sur le quart de la portée libre ; les "
    "renforts en travée, s'arrêter au dixième de celle-ci.",
)
MODULUS_ASSUMED = Phrase(
    "modulus_assumed",
    "With no grade known, it is analysed as concrete with a modulus of 30 000 MPa.",
    "Sa classe étant inconnue, il est calculé comme un béton de module 30 000 MPa.",
)
ENDS_AS_SUPPORTS = Phrase(
    "supports_assumed",
    "The model shows no support, so its stated `ends` are taken to rest on rigid ones.",
    "La maquette ne montre aucun appui : les extrémités déclarées par `ends` sont supposées "
    "reposer sur des appuis rigides.",
)
HOOKS_ON_SUPPORTS = Phrase(
    "hooks_on_assumed_supports",
    "The assumed supports are taken to reach just under the hooks of the bars, which alone anchor "
    "them. Model the supports to count their width.",
    "Les appuis supposés sont réputés s'avancer jusque sous les crochets des barres, qui assurent "
    "seuls l'ancrage. Modélisez les appuis pour tenir compte de leur largeur.",
)
BASE_FIXED = Phrase(
    "base_fixed",
    'Its base is taken as fixed. State `base = "pinned"` if the footing can turn.',
    'Son pied est supposé encastré. Indiquez `base = "pinned"` si la semelle peut tourner.',
)
BRACED = Phrase(
    "braced_assumed",
    "The load-bearing walls of its storey are stiff enough to brace it. State `braced = false` if "
    "they do not.",
    "Les murs porteurs de son étage sont assez raides pour le contreventer. Sinon, indiquez "
    "`braced = false`.",
)
UNBRACED = Phrase(
    "unbraced_assumed",
    "No walls that brace its storey are known, so it is free to sway. State `braced = true` if it "
    "is braced.",
    "Aucun mur contreventant son étage n'est connu : il est supposé à nœuds déplaçables. Indiquez "
    "`braced = true` s'il est contreventé.",
)
SEISMIC_DRIFT = Phrase(
    "seismic_drift",
    "Its chord rotation is the drift under the stated seismic forces, with half the uncracked "
    "stiffness.",
    "Sa rotation de corde est le déplacement d'étage sous les forces sismiques données, avec la "
    "moitié de la raideur non fissurée.",
)
FROM_TABLE = Phrase(
    "forces_from_table",
    "Its forces are those of the force table, interpolated between the rows.",
    "Ses efforts sont ceux du tableau d'efforts, interpolés entre les lignes.",
)
TABLE_HOLDS_SELF_WEIGHT = Phrase(
    "table_holds_self_weight",
    "The permanent cases of the force table are taken to include the self weight.",
    "Les cas permanents du tableau d'efforts sont supposés comprendre le poids propre.",
)
TABLE_LACKS_STATES = Phrase(
    "table_lacks_states",
    "The force table has no rows for these states, whose checks are left out: {states}.",
    "Le tableau d'efforts ne donne pas ces états, dont les vérifications sont omises : {states}.",
)
TABLE_IS_PARTIAL = Phrase(
    "table_is_partial",
    "The force table covers it only from {start} to {end} mm. The rest is not checked.",
    "Le tableau d'efforts ne le couvre que de {start} à {end} mm. Le reste n'est pas vérifié.",
)
