from hideseek.cli import main

main()
