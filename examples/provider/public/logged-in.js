// Ends a login window that FedCM opened, so that the sign-in goes on. In any other window it does nothing.
window.IdentityProvider?.close();
