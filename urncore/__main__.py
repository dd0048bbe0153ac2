from urncore.command.main import main

raise SystemExit(main())
