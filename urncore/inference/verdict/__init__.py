"""Do the prices have memory?"""
