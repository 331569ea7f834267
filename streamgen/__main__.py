"""`python -m streamgen` is the `streamgen` command."""

from streamgen.cli.main import main

raise SystemExit(main())
