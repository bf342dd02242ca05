"""Print the lowest version that pyproject.toml allows of each package that a user may need, as pip takes them."""

import sys
import tomllib

USERS_EXTRAS = ("cluster", "mat", "plot", "xlsx")

with open("pyproject.toml", "rb") as file:
    project = tomllib.load(file)["project"]
requirements = list(project["dependencies"])
for extra in USERS_EXTRAS:
    requirements += project["optional-dependencies"][extra]
for requirement in requirements:
    if ">=" not in requirement:
        sys.exit(f"pyproject.toml gives no lower bound for {requirement}")
    print(requirement.replace(">=", "=="))
