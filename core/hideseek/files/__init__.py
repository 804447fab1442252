"""Tables in; CSV, workbooks and plan files out."""
