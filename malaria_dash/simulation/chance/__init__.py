"""Runs in whole people and mosquitoes, where each flow is an event that happens by chance."""
