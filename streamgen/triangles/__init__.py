"""What any definition and one of its statistics give: a triangle, a total, and a column.

    derived  the three, for Dyck paths and peaks: T(n,k), the sum of k T(n,k), and T(n,3)
    mined    the codes of the triangles and totals that the search makes
    reading  their names, and the statistic that a text asks for

None knows a family. A family only lists its `statistics`, and counts `rows`.
"""
