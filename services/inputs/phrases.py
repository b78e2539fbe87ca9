"""What the input files add to an element's sources, assumptions and reasons."""

from renfort.notes import Phrase

FROM_DEFAULT = Phrase(
    "project_default",
    "[[default]] {number} of the project file",
    "[[default]] n° {number} du fichier de projet",
)
FROM_OVERRIDE = Phrase(
    "project_override",
    "[[override]] {number} of the project file",
    "[[override]] n° {number} du fichier de projet",
)
FROM_PROJECT = Phrase("project_file", "the project file", "le fichier de projet")
FROM_SURVEY = Phrase("survey", "the survey", "le relevé")
FROM_MODEL = Phrase("model", "the model", "la maquette")
FROM_MEMBER_FILE = Phrase("member_file", "the member file", "le fichier de l'élément")

DEFAULT_USED = Phrase(
    "default_used",
    "Not in the model, and taken from a default of the project file: {key} = {value}.",
    "Absent de la maquette, et pris par défaut dans le fichier de projet : {key} = {value}.",
)
DEFAULT_UNUSED = Phrase(
    "default_unused",
    "{key}, in {source}, applies to none of the elements that it selects.",
    "{key}, dans {source}, ne s'applique à aucun des éléments sélectionnés.",
)
MODEL_VALUE_INVALID = Phrase(
    "model_value_invalid",
    "{key} = {value}, from {source}, is not possible or not understood. Correct the model, or "
    "state {key} in an [[override]].",
    "{key} = {value}, d'après {source}, est impossible ou incompris. Corriger la maquette, ou "
    "indiquer {key} dans un [[override]].",
)
MATERIAL_OVERRIDDEN = Phrase(
    "material_overridden",
    'Taken as concrete after {source}, although the model gives its material as "{name}".',
    "Considéré en béton d'après {source}, bien que la maquette indique le matériau « {name} ».",
)
BARS_REPLACED = Phrase(
    "modelled_bars_replaced",
    "{key} = {value}, from {source}, replaces the modelled bars there.",
    "{key} = {value}, d'après {source}, remplace les armatures modélisées à cet endroit.",
)
COVER_ASSUMED = Phrase(
    "cover_assumed",
    "The stated bars are placed with an assumed cover of {cover} mm; state cover_mm.",
    "Les armatures déclarées sont placées avec un enrobage supposé de {cover} mm ; indiquer "
    "cover_mm.",
)
STIRRUP_ASSUMED = Phrase(
    "stirrup_size_assumed",
    "The stated bars are placed inside stirrups assumed to be {diameter} mm thick.",
    "Les armatures déclarées sont placées dans des cadres supposés de {diameter} mm de diamètre.",
)
LAYERS_ASSUMED = Phrase(
    "bar_layers_assumed",
    "{key} = {value} is placed in {layers} layer(s), as far as the width allows; write "
    '"layer 2" after the bars that lie further in.',
    "{key} = {value} est placé en {layers} lit(s), selon la largeur disponible ; écrire "
    "« 2e lit » après les barres situées plus à l'intérieur.",
)
PERIMETER_ASSUMED = Phrase(
    "bars_round_perimeter",
    "The bars {value} are taken to be spread round the perimeter, the thickest in the corners.",
    "Les barres {value} sont supposées réparties sur le pourtour, les plus grosses aux angles.",
)
OUTER_LAYER_ASSUMED = Phrase(
    "outer_layer_assumed",
    "Of the stated {face} bars, those along {direction} are taken to lie nearest the face.",
    "Dans la nappe {face} déclarée, les barres selon {direction} sont supposées en premier lit.",
)
BARS_DO_NOT_FIT = Phrase(
    "bars_do_not_fit",
    "{key} = {value}, from {source}, does not suit this element's section, cover or steel. State "
    "its own bars in an [[override]] or in the survey.",
    "{key} = {value}, d'après {source}, ne convient pas à la section, à l'enrobage ou à l'acier de "
    "cet élément. Indiquer ses armatures dans un [[override]] ou dans le relevé.",
)

LOAD_ON_UNREAD = Phrase(
    "load_not_applied",
    'A load of case "{case}" selects {count} object(s) that are not structural elements with a '
    "body, such as {example}; they are not loaded.",
    "Une charge du cas « {case} » désigne {count} objet(s) qui ne sont pas des éléments de "
    "structure dotés d'un volume, par exemple {example} ; ils ne sont pas chargés.",
)
LOAD_ADDED_TO_MODEL_CASE = Phrase(
    "load_added_to_model_case",
    'The model already has a load case "{case}"; the loads of the project file are added to it.',
    "La maquette contient déjà un cas de charge « {case} » ; les charges du fichier de projet s'y "
    "ajoutent.",
)
CASE_IN_NO_COMBINATION = Phrase(
    "case_in_no_combination",
    'The load case "{case}" is in none of the written ultimate combinations, which replace the '
    "generated ones.",
    "Le cas de charge « {case} » ne figure dans aucune des combinaisons ELU écrites, qui "
    "remplacent les combinaisons générées.",
)

SIGNS_ASSUMED = Phrase(
    "force_signs_assumed",
    "The force table is read with compression and sagging moments positive; state "
    "forces_positive if it differs.",
    "Le tableau d'efforts est lu avec la compression et les moments tendant la fibre inférieure "
    "positifs ; indiquer forces_positive s'il en va autrement.",
)
FORCES_ABSENT = Phrase(
    "tabled_forces_absent",
    "The force table gives no {names} for this element: taken as zero.",
    "Le tableau d'efforts ne donne pas {names} pour cet élément : valeur prise nulle.",
)
STATE_ASSUMED = Phrase(
    "tabled_state_assumed",
    'The combination "{name}" of the force table has no state, and is taken as ultimate.',
    "La combinaison « {name} » du tableau d'efforts, sans état limite indiqué, est prise à l'ELU.",
)

SIMPLE_SPAN = Phrase(
    "simple_span",
    "The member is simply supported over {span} mm, under uniform load.",
    "L'élément est sur deux appuis simples, de portée {span} mm, sous charge uniforme.",
)
SHEAR_NOT_GIVEN = Phrase(
    "shear_not_given",
    "No shear_kn is given, so the shear resistance is not checked.",
    "shear_kn n'est pas donné : la résistance à l'effort tranchant n'est pas vérifiée.",
)
MEMBER_LACKS = Phrase(
    "member_data_missing",
    "The member file is incomplete: add {keys}.",
    "Le fichier de l'élément est incomplet : ajouter {keys}.",
)
