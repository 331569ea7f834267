"""Plane trees: rooted trees in which the children of each node are ordered."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.definition import Nature


class PlaneTrees(RestrictedFamily):
    name, tag, revision, precedence, batch, last_plain_layer = "plane-trees", 11, 1, 13, 64, 7
    example = "full binary trees", 3, 2
    nature = Nature(frozenset({"plane tree"}), kin="Catalan")
    last_triangle_layer = 5
    synonyms: ClassVar[Mapping[str, str]] = {"ordered rooted": "plane planted"}
    definition = "streamgen.families.plane_trees.definition:PlaneTree"
    counted = "streamgen.families.plane_trees.counting:CountedPlaneTree"
    wordings = (
        ("streamgen.families.plane_trees.naming:WORDING", r"ordered|plane|(ary|motzkin)\W+trees"),
    )
    species = "streamgen.families.plane_trees.mined:numbered"


FAMILY = PlaneTrees()
