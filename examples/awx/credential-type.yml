---
# In AWX: Credential Types, Add. `inputs` and `injectors` go into the two boxes.
name: CPSM API
kind: cloud
inputs:
  fields:
    - {id: url, type: string, label: API URL}
    - {id: username, type: string, label: User name}
    - {id: password, type: string, label: Password, secret: true}
    - {id: ca_certificate, type: string, label: CA certificate, multiline: true}
    # Worded so that the box that nobody ticks is the safe one.
    - {id: skip_certificate_check, type: boolean, label: Do not check the certificate}
  required: [url, username, password]
injectors:
  file:
    template: "{{ ca_certificate }}"
  env:
    CPSM_URL: "{{ url }}"
    CPSM_USERNAME: "{{ username }}"
    CPSM_PASSWORD: "{{ password }}"
    CPSM_CA_PATH: "{{ tower.filename if ca_certificate else '' }}"
    CPSM_VALIDATE_CERTS: "{{ not skip_certificate_check }}"
