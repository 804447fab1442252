from hsgui.app import main

main()
