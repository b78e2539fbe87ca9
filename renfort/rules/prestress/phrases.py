"""Reasons and assumptions about prestress."""

from renfort.notes import Phrase

SECONDARY_UNKNOWN = Phrase(
    "secondary_moments_unknown",
    "The member is restrained, so its tendons cause secondary moments. State them in `[[tendons]]`"
    " as `secondary_moments_knm`: {count} values, one at each support or free end, or one for all.",
    "L'élément est hyperstatique : ses câbles créent des moments hyperstatiques. Indiquez-les dans"
    " `[[tendons]]` avec `secondary_moments_knm` : {count} valeurs, une par appui ou extrémité"
    " libre, ou une seule pour tout l'élément.",
)
SECONDARY_STATED = Phrase(
    "secondary_moments_stated",
    "The stated secondary moments of prestress, up to {moment} kNm, are added to every combination"
    " of this member. Their effect on its neighbours is not counted.",
    "Les moments hyperstatiques de précontrainte indiqués, jusqu'à {moment} kN·m, s'ajoutent à"
    " toutes les combinaisons de cet élément. Leur effet sur ses voisins n'est pas compté.",
)
SECONDARY_COUNTED = Phrase(
    "secondary_moments_counted",
    "Secondary moments of prestress, up to {moment} kNm, are those of a continuous beam on knife"
    " edges (`secondary_moments_knm`). The change in the reactions is not passed to the supports.",
    "Les moments hyperstatiques de précontrainte, jusqu'à {moment} kN·m, sont ceux d'une poutre"
    " continue sur appuis simples (`secondary_moments_knm`). Les réactions hyperstatiques ne sont"
    " pas reportées sur les appuis.",
)
TOO_MUCH_PRESTRESS = Phrase(
    "prestress_too_high",
    "The mean prestress is above 0.4 f_ck, which is not covered: see `area_mm2` and `stress_mpa`.",
    "La précontrainte moyenne dépasse 0,4 f_ck, ce qui n'est pas couvert. Vérifiez `area_mm2` et"
    " `stress_mpa`.",
)
CLASS_UNKNOWN = Phrase(
    "prestress_class_unknown",
    "v2c needs the BPEL class in which the member was designed: state `prestress_class`.",
    "v2c demande la classe BPEL du dimensionnement d'origine : indiquez `prestress_class`.",
)
PRECAST_SLAB = Phrase(
    "precast_slab_not_covered",
    "v2c does not cover pretensioned planks or hollow-core slabs. Use another rule set.",
    "v2c ne vise ni les prédalles précontraintes ni les dalles alvéolées. Changez de règlement.",
)
NEXT_CLASS = Phrase(
    "bpel_class",
    "Bare sections are checked in BPEL class {own}, and those with strips in class {next}. Shear"
    " follows BAEL 91, with the tendons' slope but not their compression.",
    "Les sections nues sont vérifiées en classe {own} du BPEL, et les sections renforcées en classe"
    " {next}. L'effort tranchant suit le BAEL 91, avec le relevage des câbles mais sans leur"
    " compression.",
)
TENDONS = Phrase(
    "prestress_as_stated",
    "The tendons' stress after losses is a characteristic value, the same all along, and acts on"
    " the whole section with its flange. The loads do not include the prestress. The tendons'"
    " anchorage zones are not checked.",
    "La contrainte des câbles après pertes est une valeur caractéristique, constante, appliquée à"
    " toute la section, table comprise. Les charges ne comprennent pas la précontrainte. Les"
    " zones d'ancrage des câbles ne sont pas vérifiées.",
)
NO_BARS = Phrase(
    "tendons_alone",
    "The tendons are the only longitudinal steel counted. State any bars with `bottom` and `top`.",
    "Les câbles sont les seules armatures longitudinales comptées. Indiquez les aciers passifs"
    " avec `bottom` et `top`.",
)
GROUTED = Phrase(
    "tendons_grouted",
    "The tendons are taken as post-tensioned, anchored at the ends and soundly grouted (`bond`).",
    "Les câbles sont supposés post-tendus, ancrés aux abouts et correctement injectés (`bond`).",
)
UNBONDED = Phrase(
    "tendons_unbonded",
    "Unbonded tendons keep their force after losses, with no gain at the ultimate state.",
    "Les câbles non adhérents gardent leur force après pertes, sans surtension à l'ELU.",
)
STRANDS = Phrase(
    "strands_pretensioned",
    "Strands of {diameter:g} mm (`diameter_mm`), released suddenly, take up their force by bond"
    " from the member's ends.",
    "Les torons de {diameter:g} mm (`diameter_mm`), relâchés brutalement, se mettent en charge par"
    " adhérence depuis les abouts.",
)
NO_DUCT = Phrase(
    "ducts_not_deducted",
    "No duct is deducted from the web in shear (`duct_mm`).",
    "Aucune gaine n'est déduite de l'âme à l'effort tranchant (`duct_mm`).",
)
PROOF_STRESS = Phrase(
    "tendon_proof_stress_assumed",
    "The tendons' proof stress is 0.88 of f_pk = {fpk:g} MPa (`fp01k_mpa`, `fpk_mpa`).",
    "La limite d'élasticité des câbles vaut 0,88 fois f_pk = {fpk:g} MPa (`fp01k_mpa`, `fpk_mpa`).",
)
EXPOSED_TENDONS = Phrase(
    "decompression_required",
    "The concrete round bonded tendons must stay compressed under the quasi-permanent load."
    ' `exposure = "sheltered"` (X0, XC1) lifts this.',
    "Le béton d'enrobage des câbles adhérents doit rester comprimé sous charges quasi permanentes."
    ' `exposure = "sheltered"` (X0, XC1) lève cette condition.',
)
FREQUENT_IS_FIRE = Phrase(
    "frequent_combination",
    "The accidental combination, with ψ1 on the leading action, serves as the frequent one.",
    "La combinaison accidentelle, avec ψ1 sur l'action dominante, sert de combinaison fréquente.",
)
FREQUENT_IS_RARE = Phrase(
    "frequent_combination",
    "The characteristic combination stands in for the frequent one, on the safe side.",
    "La combinaison caractéristique remplace la combinaison fréquente, en sécurité.",
)
CARBON_LAMINATES_ONLY = Phrase(
    "prestressed_carbon_only",
    "Only a single layer of carbon laminate on the surface can be prestressed (SIA 166 2.5.2.3).",
    "Seule une lamelle de carbone collée en surface, en une couche, peut être précontrainte"
    " (SIA 166 2.5.2.3).",
)
NO_ANCHOR = Phrase(
    "prestress_anchor_unknown",
    "A prestressed laminate needs mechanical anchors: state the maker's `anchor_resistance_kn`.",
    "Une lamelle précontrainte demande des ancrages mécaniques : indiquez la valeur"
    " `anchor_resistance_kn` du fabricant.",
)
RESTRAINED_LAMINATES = Phrase(
    "prestressed_laminates_restrained",
    "Prestressed laminates are covered on statically determinate members only: elsewhere they"
    " cause secondary moments (SIA 166 4.1.5.3). Check this member separately.",
    "Les lamelles précontraintes ne sont couvertes que sur les éléments isostatiques : ailleurs,"
    " elles créent des moments hyperstatiques (SIA 166 4.1.5.3). Vérifiez cet élément à part.",
)
LOSSES = Phrase(
    "laminate_losses_assumed",
    "Prestressed laminates lose {percent:g} % of their force after tensioning (`prestress_loss`).",
    "Les lamelles précontraintes perdent {percent:g} % de leur force après la mise en tension"
    " (`prestress_loss`).",
)
ANCHOR_FIXINGS = Phrase(
    "anchor_fixings_by_maker",
    "The anchors' dowels (SIA 179), their spacing and the room for the jack follow the maker's"
    " declaration, and are not checked here.",
    "Les goujons des ancrages (SIA 179), leur espacement et l'encombrement du vérin suivent la"
    " déclaration du fabricant et ne sont pas vérifiés ici.",
)
STEEL_PLATES = Phrase(
    "steel_plates_protected",
    "Steel plates are protected against corrosion, and dowelled at each end so that they cannot"
    " fall in a fire (SIA 166 5.3.6, 5.4.4).",
    "Les plats en acier sont protégés contre la corrosion et chevillés à chaque extrémité, pour ne"
    " pas tomber en cas d'incendie (SIA 166 5.3.6, 5.4.4).",
)
