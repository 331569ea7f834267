"""The method "neighbourhoods": forests, functions and equivalences under local rules."""
