"""Small analysis models, written in kN and metres unless a test says otherwise."""

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model

FIXED = (True,) * 6
PINNED = (True, True, True, True, False, False)


def floats(values):
    return [float(value) for value in values]


class Draft:
    def __init__(self, folder, schema="IFC4", length=None, force="KILO"):
        self.path = folder / "model.ifc"
        self.file = ifcopenshell.file(schema=schema)
        self.new = self.file.create_entity
        self.old = schema == "IFC2X3"
        self.metre = 1000 if length == "MILLI" else 1
        units = [self.new("IfcSIUnit", None, "LENGTHUNIT", length, "METRE")]
        if force != "undeclared":
            units.append(self.new("IfcSIUnit", None, "FORCEUNIT", force, "NEWTON"))
        self.context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self.axes((0, 0, 0))
        )
        self.rooted("IfcProject", UnitsInContext=self.new("IfcUnitAssignment", units))
        self.concrete = self.new("IfcMaterial", "Concrete C30/37")

    def read(self):
        self.file.write(self.path)
        self.model = open_model(self.path)
        return read_building(self.model)

    def rooted(self, kind, **attributes):
        global_id = ifcopenshell.guid.compress(f"{self.file.get_max_id():032x}")
        return self.new(kind, GlobalId=global_id, **attributes)

    def point(self, metres):
        return self.new("IfcCartesianPoint", floats(np.multiply(metres, self.metre)))

    def direction(self, ratios):
        return ratios and self.new("IfcDirection", floats(ratios))

    def axes(self, origin, z=None, x=None):
        return self.new("IfcAxis2Placement3D", self.point(origin), *map(self.direction, (z, x)))

    def shape(self, *points, holes=()):
        """A vertex, an edge or a face, by the number of points."""
        if len(points) > 2:
            loops = [self.new("IfcPolyLoop", [*map(self.point, each)]) for each in (points, *holes)]
            item = self.new("IfcFace", [self.new("IfcFaceBound", loop, True) for loop in loops])
        else:
            vertices = [self.new("IfcVertexPoint", self.point(each)) for each in points]
            item = self.new("IfcEdge", *vertices) if len(points) == 2 else vertices[0]
        shape = self.new("IfcTopologyRepresentation", self.context, "Reference", None, [item])
        return self.new("IfcProductDefinitionShape", None, None, [shape])

    def condition(self, values, kind="Node"):
        def stiffness(value):
            if self.old:
                return -float(value) if isinstance(value, bool) else float(value)
            if isinstance(value, bool):
                return self.new("IfcBoolean", value)
            return self.new("IfcLinearStiffnessMeasure", float(value))

        return values and self.new(f"IfcBoundary{kind}Condition", None, *map(stiffness, values))

    def node(self, point, held=None, **more):
        return self.rooted(
            "IfcStructuralPointConnection",
            Representation=self.shape(point),
            AppliedCondition=self.condition(held),
            **more,
        )

    def join(self, member, connection, condition=None):
        self.rooted(
            "IfcRelConnectsStructuralMember",
            RelatingStructuralMember=member,
            RelatedStructuralConnection=connection,
            AppliedCondition=condition,
        )

    def rectangle(self, width, height):
        origin = self.new("IfcAxis2Placement2D", self.point((0, 0)))
        sizes = floats((width * self.metre, height * self.metre))
        return self.new("IfcRectangleProfileDef", "AREA", None, origin, *sizes)

    def member(self, start, end, held=(None, None), released=(None, None), **more):
        """A 300 x 500 member with a node at each end, or at `nodes`."""
        nodes, z = more.pop("nodes", (start, end)), self.direction(more.pop("z", None))
        profile, cardinal = (
            more.pop("profile", self.rectangle(0.3, 0.5)),
            more.pop("cardinal", None),
        )
        shape = self.shape(start, end)
        member = self.rooted("IfcStructuralCurveMember", Representation=shape, **more)
        material = self.concrete
        if self.old:
            self.rooted(
                "IfcRelAssociatesProfileProperties",
                RelatedObjects=[member],
                RelatingProfileProperties=self.new("IfcGeneralProfileProperties", None, profile),
                ProfileOrientation=z,
            )
        else:
            member.Axis = z
            part = self.new("IfcMaterialProfile", None, None, material, profile)
            parts = self.new("IfcMaterialProfileSet", None, None, [part])
            material = self.new("IfcMaterialProfileSetUsage", parts, cardinal)
        self.rooted("IfcRelAssociatesMaterial", RelatedObjects=[member], RelatingMaterial=material)
        for point, support, release in zip(nodes, held, released, strict=True):
            self.join(member, self.node(point, support), self.condition(release))
        return member

    def surface(self, *corners, holes=()):
        shape = self.shape(*corners, holes=holes)
        member = self.rooted(
            "IfcStructuralSurfaceMember", Representation=shape, Thickness=0.2 * self.metre
        )
        self.rooted(
            "IfcRelAssociatesMaterial", RelatedObjects=[member], RelatingMaterial=self.concrete
        )
        return member

    def physical(self, kind, origin, z, x, width, height, length):
        """An extrusion along `z`, with the profile's width along `x`."""
        solid = self.new(
            "IfcExtrudedAreaSolid",
            self.rectangle(width, height),
            self.axes(origin, z, x),
            self.direction((0, 0, 1)),
            float(length * self.metre),
        )
        body = self.new("IfcShapeRepresentation", self.context, "Body", "SweptSolid", [solid])
        shape = self.new("IfcProductDefinitionShape", None, None, [body])
        return self.rooted(kind, Representation=shape)

    def group(self, name, *parts, kind="LOAD_CASE", factor=None, weight=None, **more):
        more = {"ActionType": "PERMANENT_G", "ActionSource": "NOTDEFINED"} | more
        if weight:
            more["SelfWeightCoefficients"] = floats(weight)
        entity = "IfcStructuralLoadCase" if weight else "IfcStructuralLoadGroup"
        group = self.rooted(entity, Name=name, PredefinedType=kind, **more)
        return self.assign(group, *parts, factor=factor)

    def assign(self, group, *parts, factor=None):
        if parts:
            kind, more = ("ByFactor", {"Factor": factor}) if factor else ("", {})
            self.rooted(
                f"IfcRelAssignsToGroup{kind}", RelatedObjects=parts, RelatingGroup=group, **more
            )
        return group

    def load(self, kind, *values):
        return self.new(f"IfcStructuralLoad{kind}", None, *floats(values))

    def varying(self, kind, samples):
        """From {location in metres: downward value}."""
        loads = [self.load(kind, 0, 0, -value) for value in samples.values()]
        places = [floats(np.atleast_1d(place) * self.metre) for place in samples]
        return self.new("IfcStructuralLoadConfiguration", None, loads, places)

    def act(self, kind, target, load, *points, case="G", **more):
        more.setdefault("GlobalOrLocal", "GLOBAL_COORDS")
        shape = self.shape(*points) if points else None
        action = self.rooted(f"IfcStructural{kind}", AppliedLoad=load, Representation=shape, **more)
        if target:
            self.rooted(
                "IfcRelConnectsStructuralActivity",
                RelatingElement=target,
                RelatedStructuralActivity=action,
            )
        if case:
            groups = [g for g in self.file.by_type("IfcStructuralLoadGroup") if g.Name == case]
            self.assign(groups[0] if groups else self.group(case), action)
        return action
