from sunloom.cli import main

main()
