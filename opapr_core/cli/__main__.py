from opapr_core.cli import main

raise SystemExit(main())
