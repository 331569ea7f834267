"""The database folder, whose format docs/store.md describes.

`engine` opens it, `tables` changes it, and `queries` asks it questions. The modules beside them
treat a store as a whole. The OEIS's dumps and index lie in it too, and belong to `streamgen.oeis`.
"""
