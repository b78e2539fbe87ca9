"""Small IFC files, written entity by entity. Lengths are given in millimetres."""

import ifcopenshell
import ifcopenshell.guid
import numpy as np

from ifc_mapping.reading.building import read_building
from ifc_mapping.reading.opening import open_model

X, Y, Z = (1, 0, 0), (0, 1, 0), (0, 0, 1)
BOX_FACES = ((0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5))


class Draft:
    def __init__(self, folder, schema="IFC4", unit_mm=1.0, origin=(0, 0, 0), turn=0.0):
        self.path = folder / "model.ifc"
        self.file = ifcopenshell.file(schema=schema)
        self.new = self.file.create_entity
        self.unit_mm = unit_mm
        self.count = 0
        self.context = self.new(
            "IfcGeometricRepresentationContext", None, "Model", 3, 1e-5 / unit_mm, self.axes()
        )
        self.units = self.new("IfcUnitAssignment", [self._length_unit()])
        self.rooted("IfcProject", RepresentationContexts=[self.context], UnitsInContext=self.units)
        site = self.axes(origin, x=(np.cos(turn), np.sin(turn), 0))
        self.storey = self.rooted(
            "IfcBuildingStorey",
            Name="Level 1",
            ObjectPlacement=self.new("IfcLocalPlacement", None, site),
        )

    def _length_unit(self):
        prefix = None if self.unit_mm == 1000 else "MILLI"
        unit = self.new("IfcSIUnit", None, "LENGTHUNIT", prefix, "METRE")
        if self.unit_mm in (1, 1000):
            return unit
        return self.converted("LENGTHUNIT", self.new("IfcLengthMeasure", self.unit_mm), unit)

    def converted(self, kind, value, unit):
        factor = self.new("IfcMeasureWithUnit", value, unit)
        exponents = self.new("IfcDimensionalExponents", *[0] * 7)
        return self.new("IfcConversionBasedUnit", exponents, kind, "other", factor)

    def add_unit(self, unit):
        self.units.Units = [*self.units.Units, unit]

    def rooted(self, kind, **values):
        self.count += 1
        return self.new(kind, GlobalId=ifcopenshell.guid.compress(f"{self.count:032x}"), **values)

    def scaled(self, lengths):
        return (np.array(lengths, float) / self.unit_mm).tolist()

    def point(self, place):
        return self.new("IfcCartesianPoint", self.scaled(place))

    def direction(self, vector):
        return self.new("IfcDirection", [float(each) for each in vector])

    def axes(self, origin=(0, 0, 0), z=Z, x=X):
        return self.new("IfcAxis2Placement3D", self.point(origin), *map(self.direction, (z, x)))

    def polyline(self, points):
        return self.new("IfcPolyline", [self.point(each) for each in points])

    def profile(self, outline, *holes):
        outer, *inner = (self.polyline([*ring, ring[0]]) for ring in (outline, *holes))
        if inner:
            return self.new("IfcArbitraryProfileDefWithVoids", "AREA", None, outer, inner)
        return self.new("IfcArbitraryClosedProfileDef", "AREA", None, outer)

    def extrusion(self, profile, depth, origin=(0, 0, 0), z=Z, x=X):
        profile = self.profile(profile) if isinstance(profile, list) else profile
        position = self.axes(origin, z, x)
        return self.new(
            "IfcExtrudedAreaSolid", profile, position, self.direction(Z), self.scaled(depth)
        )

    def along_x(self, profile, length, start=0):
        """The profile is drawn as (y, z)."""
        return self.extrusion(profile, length, (start, 0, 0), X, Y)

    def across_y(self, elevation, width):
        """The elevation is drawn as (x, z), and centred on y = 0."""
        return self.extrusion(elevation, width, (0, width / 2, 0), (0, -1, 0), X)

    def box(self, low, high):
        (a, b, c), (x, y, z) = low, high
        return self.extrusion([(a, b), (x, b), (x, y), (a, y)], z - c, (0, 0, c))

    def faces(self, kind, points, faces):
        if kind == "IfcFacetedBrep":
            corners = [self.point(each) for each in points]
            loops = [self.new("IfcPolyLoop", [corners[at] for at in face]) for face in faces]
            bounds = [self.new("IfcFaceOuterBound", loop, True) for loop in loops]
            shell = self.new("IfcClosedShell", [self.new("IfcFace", [each]) for each in bounds])
            return self.new(kind, shell)
        listed = self.new("IfcCartesianPointList3D", self.scaled(points))
        faces = [[int(at) + 1 for at in face] for face in faces]
        if kind == "IfcPolygonalFaceSet":
            polygons = [self.new("IfcIndexedPolygonalFace", face) for face in faces]
            return self.new(kind, Coordinates=listed, Faces=polygons)
        fans = [(f[0], f[at], f[at + 1]) for f in faces for at in range(1, len(f) - 1)]
        return self.new(kind, Coordinates=listed, CoordIndex=fans)

    def shape(self, items, name="Body"):
        return self.new("IfcShapeRepresentation", self.context, name, "SolidModel", items)

    def mapped(self, items, *origins, x=X, y=Y):
        source = self.new("IfcRepresentationMap", self.axes(), self.shape(items))
        kind = "IfcCartesianTransformationOperator3D"
        targets = [self.new(kind, *map(self.direction, (x, y)), self.point(o)) for o in origins]
        return [self.new("IfcMappedItem", source, target) for target in targets]

    def product(self, kind, *items, material=None, **values):
        placement = self.new("IfcLocalPlacement", self.storey.ObjectPlacement, self.axes())
        product = self.rooted(kind, ObjectPlacement=placement, **values)
        if items:
            shapes = [self.shape(items)]
            product.Representation = self.new("IfcProductDefinitionShape", None, None, shapes)
        self.rooted(
            "IfcRelContainedInSpatialStructure",
            RelatedElements=[product],
            RelatingStructure=self.storey,
        )
        if material is not None:
            if isinstance(material, str):
                material = self.new("IfcMaterial", material)
            self.rooted(
                "IfcRelAssociatesMaterial", RelatedObjects=[product], RelatingMaterial=material
            )
        return product

    def beam(self, **values):
        """300 x 500 and 6 m long, with its top on z = 0 and its axis on y = 0."""
        return self.product("IfcBeam", self.box((0, -150, -500), (6000, 150, 0)), **values)

    def slab(self, thickness=200, **values):
        return self.product("IfcSlab", self.box((0, 0, -thickness), (6000, 4000, 0)), **values)

    def opening(self, host, item):
        self.rooted(
            "IfcRelVoidsElement",
            RelatingBuildingElement=host,
            RelatedOpeningElement=self.product("IfcOpeningElement", item),
        )

    def disk(self, curve, diameter):
        curve = self.polyline(curve) if isinstance(curve, list) else curve
        return self.new("IfcSweptDiskSolid", curve, self.scaled(diameter / 2))

    def bar(self, curve, diameter, **values):
        return self.product("IfcReinforcingBar", self.disk(curve, diameter), **values)

    def define(self, product, definition):
        self.rooted(
            "IfcRelDefinesByProperties",
            RelatedObjects=[product],
            RelatingPropertyDefinition=definition,
        )

    def pset(self, product, name, **values):
        """A value is text, a number, a boolean, or a measure's name with its value."""
        kinds = {str: "IfcLabel", float: "IfcReal", bool: "IfcBoolean"}
        typed = {k: v if isinstance(v, tuple) else (kinds[type(v)], v) for k, v in values.items()}
        entries = [self.new("IfcPropertySingleValue", k, None, self.new(*typed[k])) for k in typed]
        self.define(product, self.rooted("IfcPropertySet", Name=name, HasProperties=entries))

    def aggregate(self, whole, *parts):
        self.rooted("IfcRelAggregates", RelatingObject=whole, RelatedObjects=parts)

    def save(self):
        self.file.write(self.path)
        return self.path

    def read(self):
        return read_building(open_model(self.save()))

    def element(self, at=0):
        return self.read().elements[at]


def box_corners(low, high):
    return [
        (x, y, z) for z in (low[2], high[2]) for y in (low[1], high[1]) for x in (low[0], high[0])
    ]


def size(element):
    section = element.section
    return section.shape, section.width_mm, section.height_mm, element.length_mm
