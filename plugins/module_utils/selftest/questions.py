"""The questions that a server need not answer, each with what a "no" costs. docs/api-coverage.md repeats them."""

from __future__ import annotations

from typing import NamedTuple

from .answers import Answers
from .checks import Probe


class Question(NamedTuple):
    claim: str
    probe: Probe
    costs: str
    tolerated: bool = True  # false if a whole job fails without it


def questions(answers: Answers) -> list[Question]:
    return [
        Question(
            "FIND can filter customers by parent",
            answers.parent_filter,
            "Removing or suspending a customer reads every customer.",
        ),
        Question(
            "FIND searches the users of all customers at once",
            answers.users_everywhere,
            "A search for a UPN outside its customer's primary domain asks each customer.",
        ),
        Question(
            "A GET of several users returns them all",
            answers.several_users,
            "Tenant runs, exports and usage take a request for each user and each of its services.",
        ),
        Question(
            "FIND lists the services of all of a customer's users at once",
            answers.everybodys_services,
            "Tenant runs, exports and usage take one more request for each user.",
        ),
        Question(
            "FIND lists the services of one user",
            answers.users_services,
            "Exports and usage fail, and so does a run that removes a user or narrows a service. Drift misses users' services.",
            tolerated=False,
        ),
        Question(
            "A GET shows a service that the user lacks",
            answers.unheld_service,
            "A user's service is checked only as it is provisioned. A mailbox that names no plan gets the first, with a warning.",
        ),
        Question(
            "A service that users can have has user plans",
            answers.user_plans,
            "A plan for a new customer warns that it cannot tell whether users can have the service.",
        ),
        Question(
            "A GET shows the properties of several plans at once",
            answers.several_plans,
            "Exports and drift take a request for each plan.",
        ),
        Question(
            "A multi-instance service lists its instances",
            answers.instances,
            "A task on an instance fails. Exports and drift miss instances, and usage marks their counts as short.",
            tolerated=False,
        ),
        Question(
            "A multi-instance service lists instances before it is provisioned",
            answers.unprovisioned_instances,
            "For a service that the guide does not name, a plan warns that it cannot tell whether it has instances.",
        ),
        Question(
            "A service without instances ignores a question about them",
            answers.instances_anywhere,
            "A service that the guide does not name takes one more request.",
        ),
        Question(
            "An instance shows the properties of its plans",
            answers.instance_plans,
            "They cannot be set or exported, and drift misses them.",
        ),
        Question(
            "FIND lists a user's instances",
            answers.users_instances_found,
            "Unless a GET lists them, a task on a user's instance fails, and usage marks the counts as short.",
        ),
        Question(
            "A GET lists a user's instances",
            answers.users_instances_got,
            "Each user of an instance takes two more requests.",
        ),
        Question(
            "Groups and contacts can be listed page by page",
            answers.pages,
            "Tasks on groups and contacts fail, and so do exports, leavers and new mail addresses.",
            tolerated=False,
        ),
        Question(
            "A group shows its members and owners",
            answers.members,
            "A list that is not shown cannot be edited or exported. A leaver is locked out, and the run then fails.",
            tolerated=False,
        ),
        Question(
            "A reseller lists the services that it can resell",
            answers.resold,
            "A plan for its first customer warns that the services are unchecked.",
        ),
    ]
