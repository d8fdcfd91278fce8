package main

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/server"
)

func tokenCommand() *cobra.Command {
	var (
		state server.State
		user  string
		roles []string
		life  time.Duration
	)
	cmd := &cobra.Command{
		Use:   "token [--state DIR] --user NAME --role analyst|validator",
		Short: "Print a token with which a user signs in to the service",
		Args:  cobra.NoArgs,
		PersistentPreRunE: func(*cobra.Command, []string) error {
			if state == "" {
				return usagef("give the service's folder with --state")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, _ []string) error {
			switch {
			case strings.TrimSpace(user) == "":
				return usagef("--user is required")
			case len(roles) == 0 || slices.ContainsFunc(roles, func(role string) bool { return role != "analyst" && role != "validator" }):
				return usagef("--role must be analyst or validator, or both with a comma")
			case life < time.Second:
				return usagef("--ttl must be a second or more, such as 12h")
			}
			token, err := state.Issue(user, roles, life)
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), token)
			}
			return err
		},
	}
	registerState(cmd.PersistentFlags(), &state)
	cmd.Flags().StringVar(&user, "user", "", "the `NAME` that the audit log will show")
	cmd.Flags().StringSliceVar(&roles, "role", nil, "analyst, validator, or both with a comma")
	cmd.Flags().DurationVar(&life, "ttl", 7*24*time.Hour, "how long the token lasts")
	cmd.AddCommand(revokeCommand(&state), rotateCommand(&state))
	return cmd
}

func revokeCommand(state *server.State) *cobra.Command {
	var user string
	cmd := &cobra.Command{
		Use:   "revoke TOKEN|TOKEN_ID | --user NAME",
		Short: "End one token, or all that a user has been given",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			switch {
			case (len(args) == 1) == (user != ""):
				return usagef("give either a token, its token_id from the audit log, or --user")
			case user != "":
				err = state.RevokeUser(strings.TrimSpace(user))
			default:
				err = state.Revoke(strings.TrimSpace(args[0]))
			}
			said := "Revoked. It holds from the next request on."
			if user != "" {
				said += "\nNo list of users is kept, so check the spelling against the audit log. Work accounts are ended at their provider."
			}
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), said)
			}
			return err
		},
	}
	cmd.Flags().StringVar(&user, "user", "", "end every token issued so far to this `NAME`")
	return cmd
}

func rotateCommand(state *server.State) *cobra.Command {
	var retire bool
	cmd := &cobra.Command{
		Use:   "rotate [--retire]",
		Short: "Sign later tokens with a new key",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := state.Rotate(retire); err != nil {
				return err
			}
			earlier := "Earlier tokens last until they expire."
			if retire {
				earlier = "Earlier tokens no longer work."
			}
			_, err := fmt.Fprintf(cmd.OutOrStdout(), "Made a new key in %s. %s\n", printable(string(*state)), earlier)
			return err
		},
	}
	cmd.Flags().BoolVar(&retire, "retire", false, "also delete the older keys, which ends all their tokens")
	return cmd
}
