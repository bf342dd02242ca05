from certqsp.cli.main import main

main()
