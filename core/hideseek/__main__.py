from hideseek.cli import main

main(prog_name="hideseek")
