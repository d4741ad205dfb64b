"""An entity has two steps if one changes it as described and the next prunes its fields. The state shows only their sum."""


def folded(plan):
    """One step for each entity."""
    steps = {}
    for place, step in enumerate(plan):
        prunes_fields = "not_in_file" in step and step["action"] == "update" and "state" not in step["after"]
        first = steps.get(step.get("ref")) if prunes_fields else None
        if first is None:
            steps[step["ref"] if step.get("ref") and step["ref"] not in steps else place] = step
        elif step.get("outcome") != "not_tried":
            outcome = {} if step.get("outcome", "done") == "done" else {"outcome": step["outcome"]}
            sides = {"before": _joined(step["before"], first["before"]), "after": _joined(first["after"], step["after"])}
            steps[step["ref"]] = {**first, **sides, **outcome}
    return list(steps.values())


def _joined(under, over):
    """Properties and settings show only the keys that change."""
    both = {option: {**under[option], **over[option]} for option in under.keys() & over.keys() if isinstance(over[option], dict)}
    return {**under, **over, **both}
