"""The reasons and assumptions of the checks of columns."""

from renfort.notes import Phrase

NO_BARS = Phrase(
    "column_without_bars",
    "No bars run through its storey from {start:.0f} to {end:.0f} mm. State `bars`; a column of"
    " plain concrete is not covered.",
    "Aucune armature ne traverse son étage de {start:.0f} à {end:.0f} mm. Renseigner `bars` ; un"
    " poteau non armé n'est pas traité.",
)
NO_LENGTH = Phrase(
    "effective_length_unknown",
    "Its buckling length is unknown. State `effective_length_mm`.",
    "Sa longueur de flambement est inconnue. Renseigner `effective_length_mm`.",
)
PRESTRESSED = Phrase(
    "prestressed_column",
    "Prestressed columns are not covered. Check it separately.",
    "Les poteaux précontraints ne sont pas traités. Le vérifier à part.",
)
TORSION = Phrase(
    "torsion_not_checked",
    "Equilibrium needs torsion that would crack the column. Check it separately.",
    "L'équilibre mobilise une torsion qui fissurerait le poteau. La vérifier à part.",
)
NO_SEISMIC = Phrase(
    "seismic_not_covered",
    "{code} excludes seismic use. Choose `afgc-2011` or `sia-166`.",
    "{code} exclut les sollicitations sismiques. Choisir `afgc-2011` ou `sia-166`.",
)
SEISMIC_DATA = Phrase(
    "seismic_data_missing",
    "The seismic checks need the axial force, a length and a demand. State `axial_kn`,"
    " `shear_span_mm` and `chord_rotation`.",
    "Les vérifications sismiques demandent l'effort normal, une longueur et une demande. Renseigner"
    " `axial_kn`, `shear_span_mm` et `chord_rotation`.",
)
TIES_UNKNOWN = Phrase(
    "stirrups_unknown",
    'It needs ties against the earthquake, and they are unknown. State `stirrups`, or "none".',
    "Sans cadres, il ne résiste pas au séisme, et ceux-ci sont inconnus. Renseigner `stirrups`, ou"
    ' "none".',
)
PLAIN_LAP = Phrase(
    "plain_lap_not_covered",
    "Laps of plain bars in a plastic hinge are not covered. Check them separately.",
    "Les recouvrements de ronds lisses dans une rotule plastique ne sont pas traités. Les vérifier"
    " à part.",
)

OUT_OF_SCOPE = Phrase(
    "confinement_out_of_scope",
    "A wrap adds no strength here: {model} needs {symbol} {mark} {limit:g}, and it is {value:g}.",
    "Le confinement n'apporte ici aucune résistance : {model} exige {symbol} {mark} {limit:g},"
    " pour une valeur de {value:g}.",
)
BAND_GAP = Phrase(
    "confinement_out_of_scope",
    "The bands add no strength: their clear gap, {gap:g} mm, must be under {limit:g} mm"
    " (AFGC 2.8.4).",
    "Les bandes n'apportent aucune résistance : leur espacement libre, {gap:g} mm, doit rester"
    " sous {limit:g} mm (AFGC 2.8.4).",
)
CONTINUOUS_ONLY = Phrase(
    "confinement_out_of_scope",
    "The bands add no strength: {model} covers only a continuous wrap.",
    "Les bandes n'apportent aucune résistance : {model} ne vise que le confinement continu.",
)
SHAPE = Phrase(
    "confinement_out_of_scope",
    "Only a solid rectangular or circular column is confined by a wrap.",
    "Seul un poteau plein, rectangulaire ou circulaire, est confiné par un ceinturage.",
)
OVERLAP = Phrase(
    "wrap_overlap_short",
    "The wrap is not counted: its overlap must be {least:.0f} mm or more.",
    "Le ceinturage est négligé : son recouvrement doit atteindre {least:.0f} mm.",
)
CORNERS = Phrase(
    "wrap_corner_radius",
    "The wrap is not counted: `corner_radius_mm` must be from {least:.0f} mm, for the fibres, to"
    " {most:.0f} mm, for the ties.",
    "Le ceinturage est négligé : `corner_radius_mm` doit être compris entre {least:.0f} mm, pour"
    " les fibres, et {most:.0f} mm, pour les cadres.",
)
INCLINED = Phrase(
    "wrap_inclined",
    "The wrap is not counted: on a column, its fibres must lie at {least:g}° or more to the axis.",
    "Le ceinturage est négligé : sur un poteau, ses fibres doivent faire au moins {least:g}° avec"
    " l'axe.",
)
CLOSED_ONLY = Phrase(
    "closed_wraps_only",
    "On a column, only a closed wrap of fabric is counted.",
    "Sur un poteau, seul un ceinturage complet en tissu est pris en compte.",
)
NOT_COVERED = Phrase(
    "column_frp_not_covered",
    "{code} does not cover {product} on a column.",
    "{code} ne vise pas {product} sur un poteau.",
)
NO_FABRIC = Phrase(
    "no_fabric",
    "None of the allowed products is a fabric with which to wrap it.",
    "Aucun des produits admis n'est un tissu permettant de le ceinturer.",
)
BEST_EFFORT = Phrase(
    "frp_falls_short",
    "The strongest wrap, {layers} plies of {product}, leaves {check} at a utilisation of"
    " {utilisation}.",
    "Le ceinturage le plus fort, {layers} plis de {product}, laisse la vérification {check} à un"
    " taux de travail de {utilisation}.",
)
ENDS_GAIN_NOTHING = Phrase(
    "bending_governs",
    "Its bars govern in bending. A wrap adds only to the concrete, and laminates stop at the"
    " floors.",
    "Ses armatures sont déterminantes en flexion. Un ceinturage ne renforce que le béton, et les"
    " lamelles s'arrêtent aux planchers.",
)
PROPPING = Phrase(
    "state_at_bonding",
    "The bare column is overloaded at bonding (utilisation {utilisation}): {share:.0%} of that load"
    " must be propped out first.",
    "Le poteau non renforcé est surchargé au collage (taux de travail {utilisation}) : il faut"
    " d'abord reprendre {share:.0%} de cette charge par étaiement.",
)

LENGTH_ASSUMED = Phrase(
    "effective_length_assumed",
    "Its buckling length is taken as {length:.0f} mm (`effective_length_mm`).",
    "Sa longueur de flambement est prise égale à {length:.0f} mm (`effective_length_mm`).",
)
HEIGHT_ASSUMED = Phrase(
    "column_height_assumed",
    "Its clear height, over which the wraps are laid out, is taken as {length:.0f} mm"
    " (`length_mm`).",
    "Sa hauteur libre, sur laquelle les ceinturages sont répartis, est prise égale à"
    " {length:.0f} mm (`length_mm`).",
)
CREEP = Phrase(
    "creep_assumed",
    "Second-order effects use a creep coefficient of {creep:g} (`creep_coefficient`).",
    "Le second ordre est calculé avec un coefficient de fluage de {creep:g} (`creep_coefficient`).",
)
JOINTS = Phrase(
    "column_bars_carried_on",
    "Its bars are taken to be anchored or lapped through the floors and the footing.",
    "Ses armatures sont supposées ancrées ou recouvertes aux planchers et en fondation.",
)
BY_EUROCODE = Phrase(
    "column_by_eurocode",
    "Under {code}, buckling and shear of the bare column follow EN 1992-1-1, with that rule set's"
    " design strengths.",
    "Sous {code}, le flambement et l'effort tranchant du poteau non renforcé suivent"
    " l'EN 1992-1-1, avec les résistances de calcul de ce référentiel.",
)
RADIUS = Phrase(
    "corner_radius_assumed",
    "The corners under the wrap are taken as rounded to {radius:g} mm (`corner_radius_mm`).",
    "Les angles sous le ceinturage sont supposés arrondis à {radius:g} mm (`corner_radius_mm`).",
)
BANDS = Phrase(
    "bands_as_printed",
    "As AFGC 2.8.2 has it, the bands confine with the pressure of a continuous wrap, though they"
    " cover {share:.0%} of the height. A continuous wrap is safer.",
    "Selon l'AFGC 2.8.2, les bandes confinent avec la pression d'un ceinturage continu, bien"
    " qu'elles couvrent {share:.0%} de la hauteur. Un ceinturage continu est plus sûr.",
)
LAMINATES = Phrase(
    "column_laminates",
    "Laminates count only under a wrap, away from the floors, and never against an earthquake.",
    "Les lamelles ne comptent que sous un ceinturage, hors des zones d'extrémité, et jamais au"
    " séisme.",
)
UNCONFIRMED_ACI = Phrase(
    "formula_unconfirmed",
    "The limits of ACI 440.2R and its centred resistance are unconfirmed: they were not checked"
    " against the guide's text.",
    "Les limites de l'ACI 440.2R et sa résistance en compression centrée ne sont pas confirmées :"
    " elles n'ont pas été contrôlées sur le texte du guide.",
)
UNCONFIRMED_SEISMIC = Phrase(
    "formula_unconfirmed",
    "No formula was checked against the text of EN 1998-3. Unconfirmed by any other source: the"
    " yield curvature, laps, web crushing, plain and brittle bars, the wrap's limit strain and"
    " share of shear, and the factors on strengths and plastic rotations.",
    "Aucune formule n'a été contrôlée sur le texte de l'EN 1998-3. Ne sont confirmés par aucune"
    " autre source : la courbure de plastification, les recouvrements, l'écrasement de l'âme, les"
    " ronds lisses et aciers fragiles, l'allongement limite du composite et sa part d'effort"
    " tranchant, et les coefficients sur les résistances et les rotations plastiques.",
)
SEISMIC_DEFAULTS = Phrase(
    "seismic_defaults",
    "The seismic checks take f_cm = f_ck + 8 and f_ym = f_yk, and assume: {keys}.",
    "Les vérifications sismiques retiennent f_cm = f_ck + 8 et f_ym = f_yk, et supposent : {keys}.",
)
ELASTIC_DEMAND = Phrase(
    "seismic_case_elastic",
    "The seismic forces are read as elastic (q = 1). If a behaviour factor has reduced them, the"
    " rotations are q times too small: state `behaviour_factor`, or `storey_drift`.",
    "Les forces sismiques sont supposées élastiques (q = 1). Si un coefficient de comportement les"
    " a réduites, les rotations sont q fois trop faibles : renseigner `behaviour_factor` ou"
    " `storey_drift`.",
)
REDUCED_DEMAND = Phrase(
    "seismic_case_reduced",
    "The rotations are those of the seismic forces times q = {q:g}, which holds for equal"
    " displacements (periods above T_C).",
    "Les rotations sont celles des forces sismiques multipliées par q = {q:g}, selon la règle"
    " d'égalité des déplacements (périodes supérieures à T_C).",
)
GRAVITY_AXIAL = Phrase(
    "seismic_axial_assumed",
    "With no seismic combination, the seismic checks take the ultimate axial forces: overturning"
    " adds nothing to them.",
    "Faute de combinaison sismique, les vérifications sismiques retiennent les efforts normaux"
    " de l'ELU, sans effet du renversement.",
)
