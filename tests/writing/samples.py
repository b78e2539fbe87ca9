"""A small model in any schema, and results for it that hold every kind of layout."""

from dataclasses import replace

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np

from renfort.assessment import Analysis, Assessment
from renfort.building import Building, Element, Plate, Solid, Storey
from renfort.layout import Layout
from renfort.materials import Concrete
from renfort.member import Member
from renfort.notes import Note
from renfort.options import Options
from renfort.products import Product, Resin
from renfort.results import Check, Envelope, Verdict
from renfort.shapes import Frame, circle, rectangle

SCHEMAS = ("IFC2X3", "IFC4", "IFC4X3_ADD2")
ODD_NAME = "=梁 é'l\\<b>&\"😀"
GLUE = Resin(
    id="glue", consumption_kg_m2=4.0, price_kg=20.0, application_temperature_c=(10.0, 30.0)
)
LAMINATE = Product(
    id="strip", name="Lamelle 碳", form="laminate", modulus_mpa=165e3, resins=(GLUE,), price_m2=300
)
FABRIC = Product(id="cloth", form="fabric", modulus_mpa=105e3)
STRIPS = Layout(
    role="flexure", product=LAMINATE, count=2, layers=2, width_mm=80, thickness_mm=1.2,
    start_mm=200, end_mm=5200, face="bottom", offsets_mm=(-70, 70),
)  # fmt: skip
U_WRAPS = Layout(
    role="shear", product=FABRIC, count=4, width_mm=100, thickness_mm=0.5, spacing_mm=250,
    start_mm=100, end_mm=950, scheme="u", height_mm=350, anchored=True,
)  # fmt: skip
JACKET = Layout(
    role="confinement", product=FABRIC, count=10, layers=3, width_mm=300, thickness_mm=0.5,
    spacing_mm=300, start_mm=0, end_mm=3000, scheme="closed", overlap_mm=150,
)  # fmt: skip
SLAB_STRIPS = replace(STRIPS, layers=1, face="top", direction="y", offsets_mm=(1000, 1500))


def guid(word):
    return f"0{word:_<21}"


def box(frame, length, width, height):
    corners = [
        (x, y, z) for x in (0, length) for y in (-width / 2, width / 2) for z in (-height, 0)
    ]
    quads = [(0, 1, 3, 2), (4, 6, 7, 5), (0, 4, 5, 1), (2, 3, 7, 6), (0, 2, 6, 4), (1, 5, 7, 3)]
    triangles = np.array(quads)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
    return Solid(vertices=frame.to_world(np.array(corners, float)), triangles=triangles)


def element(word, kind, frame, length, section, **more):
    return Element(
        global_id=guid(word), name=more.pop("name", word), kind=kind, storey="Étage 1", frame=frame,
        length_mm=length, section=section, concrete=Concrete(fck_mpa=25),
        solid=box(frame, length, section.width_mm, section.height_mm), **more,
    )  # fmt: skip


ALONG_Y = Frame((10_000, 2000, 3000), (0, 1, 0), (-1, 0, 0), (0, 0, 1))
UPRIGHT = Frame((0, 200, 0), (0, 0, 1), (1, 0, 0), (0, 1, 0))
BEAM = element("beam", "beam", ALONG_Y, 5400, rectangle(300, 500), name=ODD_NAME)
COLUMN = element("column", "column", UPRIGHT, 3000, circle(400))
SLAB = element(
    "slab", "slab", Frame((0, 0, 3200)), 4000, rectangle(6000, 200),
    plates=(Plate(outline=((0, 0), (4000, 0), (4000, 6000), (0, 6000))),),
)  # fmt: skip


def check(stage, demand, resistance):
    return Check(
        id="flexure", stage=stage, code="afgc-2011", clause="2.4.2", demand=demand,
        resistance=resistance, unit="kNm",
    )  # fmt: skip


def cured(host, *layouts):
    checks = (check("existing", np.float64(125), 100), check("strengthened", 125, 156.25))
    envelope = Envelope(moment_max_knm=125, moment_min_knm=-4e-9, shear_max_kn=90, axial_max_kn=0)
    return Verdict(
        global_id=host.global_id, status="strengthen", checks=checks, strengthening=layouts,
        envelope=envelope,
    )  # fmt: skip


def assessment(*pairs, codes=("afgc-2011",)):
    """From (element, verdict) pairs; by default, the sample building with every status."""
    pairs = pairs or _every_status()
    elements, verdicts = zip(*pairs, strict=True)
    storey = Storey(global_id=guid("storey"), name="Étage 1", elevation_mm=3000.0)
    members = tuple(Member(global_id=e.global_id, name=e.name, kind=e.kind) for e in elements)
    return Assessment(
        model_name="modèle.ifc",
        building=Building(elements=elements, storeys=(storey,)),
        options=Options(codes=codes),
        analysis=Analysis(members=members),
        verdicts=verdicts,
    )


def _every_status():
    def other(word, status, **more):
        beam = replace(BEAM, global_id=guid(word), name=word)
        return beam, Verdict(global_id=beam.global_id, status=status, **more)

    no_bars = Note("no_bars", f"No bars in {ODD_NAME}.", "Pas d’armatures.")
    return (
        (BEAM, cured(BEAM, STRIPS, U_WRAPS)),
        (COLUMN, cured(COLUMN, JACKET)),
        (SLAB, cured(SLAB, SLAB_STRIPS)),
        other("sound", "adequate", checks=(check("existing", 50, 100),)),
        other("lost", "inadequate", checks=(check("existing", 50, 0),), reasons=(no_bars,)),
        other("unknown", "not_assessed", reasons=(no_bars,)),
    )


def model_text(schema, prefix=".MILLI.", extra=""):
    """The sample building's IFC. The writer needs no geometry from it."""
    old = schema == "IFC2X3"
    owner, last = ("#5", "") if old else ("$", ",$")
    words = ("beam", "sound", "lost", "unknown")
    beams = "\n".join(
        f"#{40 + n} = IFCBEAM('{guid(word)}',{owner},'a;b=#9 /* '' (',$,$,$,$,${last});"
        for n, word in enumerate(words)
    )
    return f"""ISO-10303-21;
HEADER;
/* The exporter's comment; #1=IFCBEAM( */
FILE_DESCRIPTION(('ViewDefinition [CoordinationView]'),'2;1');
FILE_NAME('m.ifc','2021-03-04T05:06:07',(''),(''),'','','');
FILE_SCHEMA(('{schema}'));
ENDSEC;
DATA;
#1=IFCPERSON($,'P',$,$,$,$,$,$);#2=IFCORGANIZATION($,'O',$,$,$);
#3=IFCPERSONANDORGANIZATION(#1,#2,$);
#4=IFCAPPLICATION(#2,'1','A','A');
#5=IFCOWNERHISTORY(#3,#4,$,.NOCHANGE.,$,$,$,0);
#10=IFCSIUNIT(*,.LENGTHUNIT.,{prefix},.METRE.);
#11=IFCSIUNIT(*,.FORCEUNIT.,$,.NEWTON.);
#12=IFCUNITASSIGNMENT((#10,#11));
#19=IFCCARTESIANPOINT((0.,0.,0.));
#20=IFCAXIS2PLACEMENT3D(#19,$,$);
#22=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#20,$);
#23=IFCGEOMETRICREPRESENTATIONSUBCONTEXT('Body','Model',*,*,*,*,#22,$,.MODEL_VIEW.,$);
#30=IFCPROJECT('{guid("project")}',{owner},'P',$,$,$,$,(#22),#12);
#31=IFCBUILDING('{guid("building")}',{owner},'B',$,$,$,$,$,.ELEMENT.,$,$,$);
#32=IFCBUILDINGSTOREY('{guid("storey")}',{owner},'\\X\\C9tage 1',$,$,$,$,$,.ELEMENT.,0.);
#33=IFCRELAGGREGATES('{guid("a")}',{owner},$,$,#30,(#31));
#34=IFCRELAGGREGATES('{guid("b")}',{owner},$,$,#31,(#32));
{beams}
#50=IFCCOLUMN(
  '{guid("column")}',{owner},'C',$,$,$,$,${last});
/* it's the slab */
#51=IFCSLAB('{guid("slab")}',{owner},'S',$,$,$,$,$,.FLOOR.);
#52=IFCRELCONTAINEDINSPATIALSTRUCTURE('{guid("c")}',{owner},$,$,(#40,#41,#42,#43,#50,#51),#32);
#60=IFCPROPERTYSINGLEVALUE('Note',$,IFCLABEL('Renfort_Assessment'),$);
#61=IFCPROPERTYSET('{guid("shared")}',{owner},'Pset_Shared',$,(#60));
#62=IFCRELDEFINESBYPROPERTIES('{guid("d")}',{owner},$,$,(#40,#41),#61);
{extra}ENDSEC;
END-ISO-10303-21;
"""


def validation_errors(path, rules=False):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(path), log, express_rules=rules)
    return [f"{entry['message']} {entry.get('instance')}" for entry in log.statements]


def meshed(product):
    """In world millimetres, by IfcOpenShell."""
    settings = ifcopenshell.geom.settings()
    settings.set("use-world-coords", True)
    shape = ifcopenshell.geom.create_shape(settings, product)
    vertices = np.reshape(shape.geometry.verts, (-1, 3)) * 1000
    return Solid(vertices=vertices, triangles=np.reshape(shape.geometry.faces, (-1, 3)))


def volume(*solids):
    """Signed: negative for a body that is inside out."""
    return sum(
        np.linalg.det((solid.vertices - solid.vertices[0])[solid.triangles]).sum() / 6
        for solid in solids
    )


def bounds(*solids):
    vertices = np.vstack([solid.vertices for solid in solids])
    return [*vertices.min(axis=0), *vertices.max(axis=0)]
