"""Detailing: from the bars chosen to a cage that can be built, with every hook, crank and link in its place."""
