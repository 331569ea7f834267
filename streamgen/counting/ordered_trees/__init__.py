"""Ordered trees under rules on their outdegrees and their height.

rules    which trees are meant
series   how many there are of each size
rows     the same, by a statistic
grammar  their grammar, for the generating function
listing  those of one size
"""
