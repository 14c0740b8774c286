"""The controls, words and printed sheet that the Planner and the Country tab share."""
