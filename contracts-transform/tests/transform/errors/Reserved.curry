f'pact'body n = n
