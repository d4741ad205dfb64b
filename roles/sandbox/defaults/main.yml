---
sandbox_state: started
sandbox_dialect: plain
sandbox_port: 0
