---
argument_specs:
  main:
    short_description: Start or stop a simulated CPSM server on loopback
    description:
      - Starts the simulator on the controller, also in check mode. It keeps its state in memory, and stops by itself after an idle hour.
      - Leaves the facts C(sandbox_environment), for a play's or block's C(environment), and C(sandbox_connection), for C(module_defaults).
    author: cloudportal.cpsm maintainers
    options:
      sandbox_state:
        description: V(stopped) stops the one that this host started, or the one on O(sandbox_port).
        type: str
        choices: [started, stopped]
        default: started
      sandbox_dialect:
        description:
          - V(awkward) takes the less convenient side wherever the real server's behaviour is not known.
          - V(literal), since 1.2.0, answers only what the vendor's guide, a recording or a public client shows.
        type: str
        choices: [plain, awkward, literal]
        default: plain
      sandbox_port:
        description: The port. V(0) takes a free one.
        type: int
        default: 0
