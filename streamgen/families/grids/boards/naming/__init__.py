"""The names of tilings, and of sets in graphs. Each has a short grammar of its own."""
