from urncore.cli import main

raise SystemExit(main())
